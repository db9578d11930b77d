import { arithmeticFunctions } from './arithmetic.ts';
import { collectionFunctions } from './collections.ts';
import { conversionFunctions } from './conversion.ts';
import type { BuiltinFunction } from './define.ts';
import { hashingFunctions } from './hashing.ts';
import { higherOrderFunctions } from './higher-order.ts';
import { mathFunctions } from './math.ts';
import { statsFunctions } from './stats.ts';
import { stringFunctions } from './strings.ts';
import { systemFunctions } from './system.ts';
import { timeFunctions } from './time.ts';
import { typingFunctions } from './typing.ts';

/** The built-in functions, under Miller's names for their classes. Operators are in `../operators.ts`. */
export const FUNCTION_CLASSES: Readonly<Record<string, readonly BuiltinFunction[]>> = {
  arithmetic: arithmeticFunctions,
  collections: collectionFunctions,
  conversion: conversionFunctions,
  hashing: hashingFunctions,
  'higher-order-functions': higherOrderFunctions,
  math: mathFunctions,
  stats: statsFunctions,
  string: stringFunctions,
  system: systemFunctions,
  time: timeFunctions,
  typing: typingFunctions,
};

export const FUNCTIONS: ReadonlyMap<string, BuiltinFunction> = new Map(
  Object.values(FUNCTION_CLASSES).flatMap((functions) => functions.map((each) => [each.name, each])),
);
