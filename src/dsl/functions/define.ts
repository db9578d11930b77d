import type { Value } from '../../values/value.ts';

export interface FunctionDeclaration {
  /**
   * The name and the parameters, as help shows them: `sub(text, regex, replacement)`. `digits?` is optional and
   * `...values` takes any number. A string literal passed for a parameter named `regex` keeps its backslashes.
   */
  signature: string;
  summary: string;
  /** Pairs of an expression and what `print` shows for it. Tests check each; a result that varies is left out. */
  examples: readonly (readonly [expression: string, result?: string])[];
  /** Set when a call depends on more than its arguments, or has an effect. Such a program runs on one thread. */
  impure?: boolean;
  /** Set on a function that Miller lacks: a program may define its own of that name. */
  yieldsToUser?: boolean;
  /** Must not change its arguments. It may return them or their members, since assignment copies. */
  call: (...args: Value[]) => Value;
}

export interface BuiltinFunction extends FunctionDeclaration {
  name: string;
  parameters: readonly string[];
  fewestArguments: number;
  mostArguments: number;
}

export function defineFunction(declaration: FunctionDeclaration): BuiltinFunction {
  const { signature } = declaration;
  const open = signature.indexOf('(');
  const parameters = open + 2 === signature.length ? [] : signature.slice(open + 1, -1).split(', ');
  return {
    ...declaration,
    name: signature.slice(0, open),
    parameters,
    fewestArguments: parameters.filter((name) => !name.endsWith('?') && !name.startsWith('...')).length,
    mostArguments: signature.includes('...') ? Number.POSITIVE_INFINITY : parameters.length,
  };
}
