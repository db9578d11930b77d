import { MlrError } from '../../support/errors.ts';
import { textOf } from '../../values/format.ts';
import {
  ErrorValue,
  isCollection,
  isFloat,
  isInt,
  isNumeric,
  toDouble,
  typeOf,
  type Value,
} from '../../values/value.ts';
import { type BuiltinFunction, defineFunction } from './define.ts';

/** What a test asks of a value, an expression that passes, one that does not, and the test itself. */
type TypeTest = readonly [meaning: string, passing: string, failing: string, test: (value: Value) => boolean];

const isNull = (value: Value): boolean => value === '' || value === undefined || value === null;
const BOOLEAN: TypeTest = ['a boolean', '1 < 2', '"true"', (value) => typeof value === 'boolean'];

/** Each gives an `is_` function and an `asserting_` function. */
const TYPE_TESTS: Readonly<Record<string, TypeTest>> = {
  absent: ['absent', '@unset', '""', (value) => value === undefined],
  array: ['an array', '[]', '{}', Array.isArray],
  bool: BOOLEAN,
  boolean: BOOLEAN,
  bytes: ['a bytes value', 'bytes("a")', '"a"', (value) => value instanceof Uint8Array],
  empty: ['the empty string', '""', '@unset', (value) => value === ''],
  empty_map: ['a map with no entries', '{}', '[]', (value) => value instanceof Map && value.size === 0],
  error: ['an error', '"a" + 1', '"(error)"', (value) => value instanceof ErrorValue],
  float: ['a float', '2.0', '2', isFloat],
  int: ['an int', '0xff', '2.0', isInt],
  map: ['a map', '{}', '[]', (value) => value instanceof Map],
  nonempty_map: ['a map with entries', '{"a": 1}', '{}', (value) => value instanceof Map && value.size > 0],
  not_array: ['anything but an array', '{}', '[]', (value) => !Array.isArray(value)],
  not_empty: ['neither absent nor the empty string', '0', '@unset', (value) => value !== '' && value !== undefined],
  not_map: ['anything but a map', '[]', '{}', (value) => !(value instanceof Map)],
  not_null: ['anything but empty, absent or null', '0', '""', (value) => !isNull(value)],
  null: ['empty, absent or null', '""', '0', isNull],
  numeric: ['an int or a float', '2.5', '"2.5"', isNumeric],
  present: ['anything but absent', '""', '@unset', (value) => value !== undefined],
  string: ['a string, even an empty one', '""', '2', (value) => typeof value === 'string'],
};

function predicate(name: string, [meaning, passing, failing, test]: TypeTest): BuiltinFunction {
  return defineFunction({
    signature: `is_${name}(value)`,
    summary: `Whether the value is ${meaning}.`,
    examples: [
      [`is_${name}(${passing})`, 'true'],
      [`is_${name}(${failing})`, 'false'],
    ],
    call: test,
  });
}

function describe(value: Value): string {
  if (value instanceof ErrorValue) return `an error (${value.reason})`;
  const text = isCollection(value) || isNull(value) ? '' : ` ${textOf(value)}`;
  return typeOf(value) + text;
}

function assertion(name: string, [meaning, passing, , test]: TypeTest): BuiltinFunction {
  return defineFunction({
    signature: `asserting_${name}(value)`,
    summary: `The value, if it is ${meaning}. Otherwise the run stops with a message.`,
    examples: [[`is_${name}(asserting_${name}(${passing}))`, 'true']],
    call(value) {
      if (test(value)) return value;
      throw new MlrError(`asserting_${name} failed: the value must be ${meaning}, but is ${describe(value)}.`);
    },
  });
}

export const typingFunctions: BuiltinFunction[] = [
  ...Object.entries(TYPE_TESTS).flatMap(([name, test]) => [assertion(name, test), predicate(name, test)]),
  predicate('nan', ['the float NaN', 'NaN', '"NaN"', (value) => isNumeric(value) && Number.isNaN(toDouble(value))]),
  defineFunction({
    signature: 'typeof(value)',
    summary: "The name of the value's type.",
    examples: [['[typeof(6 / 2), typeof(7 / 2), typeof(""), typeof({})]', '["int", "float", "empty", "map"]']],
    call: typeOf,
  }),
];
