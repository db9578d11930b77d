import fc from 'fast-check';
import { expect, test } from 'vitest';
import { add, multiply, subtract } from '../../src/values/arithmetic.ts';
import { operator } from '../../src/values/operator.ts';
import * as tables from '../../src/values/type-rules.ts';
import { ErrorValue, Funct, int, isFloat, TYPE_NAMES, typeOf } from '../../src/values/value.ts';
import { evaluate } from '../harness.ts';

const SAMPLES = [
  1,
  2.5,
  true,
  '',
  'a',
  Buffer.of(1),
  [],
  new Map(),
  new Funct('f', 0, () => 0),
  new ErrorValue(''),
  null,
  undefined,
];

test('there is a sample of each type', () => {
  expect(SAMPLES.map(typeOf)).toEqual(TYPE_NAMES);
});

test.each(Object.entries(tables).filter(([name]) => name.endsWith('_RULES')))(
  '%s has one known rule for each pair of types',
  (_, rules) => {
    const table = rules as tables.TypeRules;
    expect(Object.keys(table).sort()).toEqual([...TYPE_NAMES].sort());
    for (const row of Object.values(table)) expect(row.replaceAll(' ', '')).toHaveLength(TYPE_NAMES.length);
    const apply = operator('?', table, () => 0);
    for (const left of SAMPLES) for (const right of SAMPLES) expect(TYPE_NAMES).toContain(typeOf(apply(left, right)));
  },
);

test('sums, differences and products of ints are exact, or floats where 64 bits cannot hold them', () => {
  const anyInt = fc.oneof(
    fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
    fc.bigInt(-(2n ** 54n), 2n ** 54n),
    fc.bigInt(-9n, 9n),
  );
  const property = fc.property(anyInt, anyInt, (a, b) => {
    for (const [operate, exact] of [
      [add, a + b],
      [subtract, a - b],
      [multiply, a * b],
    ] as const) {
      const result = operate(int(a), int(b));
      if (exact !== BigInt.asIntN(64, exact)) expect(isFloat(result)).toBe(true);
      else if (exact < 2n ** 63n - 2048n && exact > 2048n - 2n ** 63n) expect(result).toBe(int(exact));
    }
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});

test.each([
  ['typeof(1.5 * 2) . typeof(6 / 2) . typeof(2.5 - 2.5)', 'floatintfloat'],
  ['0 * -1, 0.0 * -1, 1 / 0, 5 % -3, 5.5 // 2', '0 -0 +Inf -1 2'],
  [
    'typeof(3037000499 * 3037000499) . typeof(2 * 4611686018427387392) . typeof(2 * 4611686018427387903)',
    'intintfloat',
  ],
  [
    '2 ** 64, 1e21 * 10, 1.25e-10 * 1, 1.500, 0xFF, 0xFF + 0',
    '18446744073709552000 10000000000000000000000 0.000000000125 1.500 0xFF 255',
  ],
  ['"" + 2, "" - 2, @no * 2, typeof("" / 2), "a" + 1', '2 -2 2 empty (error)'],
  ['9007199254740993 > 9007199254740992, 10 < "9", {"a": 1, "b": 2} == {"b": 2, "a": 1}', 'true true true'],
  ['[1 . "", @no . 2, true . @no]', '["1", "2", "true"]'],
  [
    '1.1 ** 10, 1.07 ** -5, 9 ** 0.5, 2 ** -1074 > 0, 0 ** -1, (-8) ** 0.25',
    '2.593742460100002 0.7129861794836684 3 true +Inf NaN',
  ],
  ['"🌲" > "Ｑ"', 'true'],
])('print %s', async (expressions, output) => {
  expect(await evaluate(expressions)).toBe(output);
});
