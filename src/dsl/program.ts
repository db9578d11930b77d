import type { Statement } from './ast.ts';
import type { Facts, Mode } from './checker/facts.ts';
import { check } from './checker/statements.ts';
import { type Blocks, emitProgram } from './emitter/statements.ts';
import { Unit } from './emitter/unit.ts';
import { FUNCTIONS } from './functions/registry.ts';
import type { Machine } from './runtime/machine.ts';
import { ProgramError } from './source.ts';

export interface Program extends Blocks {
  facts: Facts;
}

/** Checks statements, and compiles them to functions that run on `machine`. */
export function compile(statements: readonly Statement[], mode: Mode, machine: Machine): Program {
  const surroundings = { mode, builtins: machine.functions ?? FUNCTIONS, globals: machine.globals.keys() };
  try {
    const facts = check(statements, surroundings);
    return { ...emitProgram(statements, new Unit(machine, facts, surroundings)), facts };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new ProgramError(statements[0].at, 'operators nest too deeply in this program');
  }
}
