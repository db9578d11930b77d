import { arithmeticFunctions } from './arithmetic.ts';
import { collectionFunctions } from './collections.ts';
import { conversionFunctions } from './conversion.ts';
import type { BuiltinFunction } from './define.ts';
import { hashingFunctions } from './hashing.ts';
import { higherOrderFunctions } from './higher-order.ts';
import { identifierFunctions } from './identifiers.ts';
import { mathFunctions } from './math.ts';
import { numberFunctions } from './numbers.ts';
import { sequenceFunctions } from './sequences.ts';
import { similarityFunctions } from './similarity.ts';
import { statsFunctions } from './stats.ts';
import { stringFunctions } from './strings.ts';
import { systemFunctions } from './system.ts';
import { textToolFunctions } from './text-tools.ts';
import { timeFunctions } from './time.ts';
import { typingFunctions } from './typing.ts';

/** Marks functions that Miller lacks, so that a program may have its own of the same name. */
function added(functions: readonly BuiltinFunction[]): BuiltinFunction[] {
  return functions.map((each) => ({ ...each, yieldsToUser: true }));
}

/** The built-in functions, under Miller's names for their classes. Operators are in `../operators.ts`. */
export const FUNCTION_CLASSES: Readonly<Record<string, readonly BuiltinFunction[]>> = {
  arithmetic: arithmeticFunctions,
  collections: collectionFunctions,
  conversion: conversionFunctions,
  hashing: [...hashingFunctions, ...added(identifierFunctions)],
  'higher-order-functions': higherOrderFunctions,
  math: [...mathFunctions, ...added(numberFunctions)],
  sequences: added(sequenceFunctions),
  stats: statsFunctions,
  string: [...stringFunctions, ...added(textToolFunctions), ...added(similarityFunctions)],
  system: systemFunctions,
  time: timeFunctions,
  typing: typingFunctions,
};

export const FUNCTIONS: ReadonlyMap<string, BuiltinFunction> = new Map(
  Object.values(FUNCTION_CLASSES).flatMap((functions) => functions.map((each) => [each.name, each])),
);
