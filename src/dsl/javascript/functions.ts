import type { FunctionDefinition, Value as JsValue } from '../../support/api.ts';
import { MlrError, Stop, UsageError } from '../../support/errors.ts';
import { fromJs, toJs, Unconvertible } from '../../values/javascript.ts';
import { Funct, type Value } from '../../values/value.ts';
import { type BuiltinFunction, defineFunction } from '../functions/define.ts';
import { FUNCTIONS } from '../functions/registry.ts';
import { describeThrow, type Export, loadModules } from './modules.ts';

/** A function of the language arrives as one that JavaScript can call. */
function argumentOf(value: Value): JsValue {
  if (!(value instanceof Funct)) return toJs(value);
  const callback = (...args: unknown[]): JsValue =>
    toJs(value.call(...Array.from({ length: value.arity }, (_, i) => fromJs(args[i]))));
  return callback as unknown as JsValue;
}

export function signatureOf({ name, definition }: Export<FunctionDefinition>): string {
  return `${name}(${[definition.parameters ?? '...arguments'].flat().join(', ')})`;
}

function functionFor(exported: Export<FunctionDefinition>): BuiltinFunction {
  const { name, path, definition } = exported;
  if (!/^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(name)) throw new UsageError(`${path}: "${name}" cannot name a function.`);
  if (FUNCTIONS.has(name) && !FUNCTIONS.get(name)?.yieldsToUser)
    throw new UsageError(`${path} exports ${name}, which is a built-in function; export it under another name.`);
  const declared = defineFunction({
    signature: signatureOf(exported),
    summary: definition.summary,
    examples: [],
    impure: true,
    yieldsToUser: true,
    call(...args) {
      try {
        return fromJs(definition.call(...args.map(argumentOf)));
      } catch (error) {
        // The machine adds the place in the program, and the record.
        if (error instanceof Unconvertible) throw new MlrError(`the function ${name} returned ${error.message}`);
        if (error instanceof MlrError || error instanceof Stop) throw error;
        throw new MlrError(`the function ${name} threw ${describeThrow(error, path)}`);
      }
    },
  });
  // No parameter's name is to change how its argument is compiled, as `regex` would.
  return { ...declared, parameters: [] };
}

/** The built-in functions, and those that the modules export. */
export async function functionsWith(paths: readonly string[]): Promise<ReadonlyMap<string, BuiltinFunction>> {
  const { functions } = await loadModules(paths);
  return new Map([...FUNCTIONS, ...functions.map((each) => [each.name, functionFor(each)] as const)]);
}
