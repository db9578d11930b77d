import { expect, test } from 'vitest';
import { FUNCTIONS } from '../../src/dsl/functions/registry.ts';
import { OPERATORS } from '../../src/dsl/operators.ts';
import { evaluate, run } from '../harness.ts';

const callable = [...FUNCTIONS.values()].filter(({ name }) => name !== 'next');

test.each(callable.map((each) => [each.name, each] as const))(
  '%s gives what its help shows',
  async (name, { examples }) => {
    expect(examples.some(([expression]) => expression.includes(`${name}(`))).toBe(true);
    for (const [expression, result] of examples) {
      const printed = await evaluate(expression);
      if (result === undefined) expect(printed, expression).not.toBe('(error)');
      else expect(printed, expression).toBe(result);
    }
  },
);

test.each([...OPERATORS])('%s gives what its help shows', async (_, { example: [expression, result] }) => {
  expect(await evaluate(expression)).toBe(result);
});

const SAMPLES = [
  '7',
  '-2.5',
  '""',
  '"abc"',
  'true',
  '@absent',
  'null',
  '[1, "b"]',
  '{"a": 1}',
  '(1 + "a")',
  'b"\\xff"',
];

test.each(
  callable
    .filter(({ impure, mostArguments }) => !impure && mostArguments > 0)
    .map((each) => [each.name, each] as const),
)('%s takes any type of argument without a crash', async (name, { fewestArguments, mostArguments }) => {
  for (const count of new Set([Math.max(fewestArguments, 1), Math.min(mostArguments, 3)])) {
    for (const [i, sample] of SAMPLES.entries()) {
      const args = Array.from({ length: count }, (_, at) =>
        at === 0 ? sample : SAMPLES[(i * 3 + at * 2) % SAMPLES.length],
      );
      const program = `end { print ${name}(${args}); print ${name}(${Array(count).fill(sample)}) }`;
      expect((await run(['-n', 'put', program])).stderr, program).not.toContain('internal error');
    }
  }
});
