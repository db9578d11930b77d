import type { Rec } from '../record/record.ts';
import type { Definition, Statement } from './ast.ts';
import { parse } from './parser.ts';
import { compile, type Program } from './program.ts';
import type { Machine } from './runtime/machine.ts';
import type { Source } from './source.ts';

const isDefinition = (node: Statement): node is Definition => node.kind === 'func' || node.kind === 'subr';

/** Compiles one input after another. Variables, functions and captures carry over. */
export class Workspace {
  private definitions = new Map<string, Definition>();

  constructor(readonly machine: Machine) {}

  /** A function that is defined again replaces the earlier one. */
  compile(statements: readonly Statement[]): Program {
    const definitions = new Map(this.definitions);
    for (const node of statements) if (isDefinition(node)) definitions.set(`${node.kind} ${node.text}`, node);
    const program = compile(
      [...definitions.values(), ...statements.filter((node) => !isDefinition(node))],
      'repl',
      this.machine,
    );
    this.definitions = definitions;
    return program;
  }
}

/** Runs a script, whose `next()` takes its records from `nextRecord`. */
export async function runScript(
  sources: readonly Source[],
  machine: Machine,
  nextRecord: () => Promise<Rec | undefined>,
): Promise<void> {
  const { begin, main, end } = compile(sources.flatMap(parse), 'script', machine);
  for (const block of [...begin, main, ...end]) {
    const steps = block();
    for (let hasRecord = false; steps && !steps.next(hasRecord).done; ) {
      const record = await nextRecord();
      hasRecord = record !== undefined;
      machine.record = record ?? machine.record.copy().replace([]);
    }
  }
}
