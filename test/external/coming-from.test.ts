import { expect, test } from 'vitest';
import { runExamples } from '../../scripts/docs/mlr.mjs';
import { ROWS } from '../coming-from.ts';

const pairs = ROWS.filter(({ tool, ours }) => ours && ['datamash', 'GNU tools'].includes(tool));

/** The values on each line, whatever separates them. datamash prints 14 digits, so numbers are cut to fewer. */
function valuesOf(output) {
  const rounded = (word) => (Number.isNaN(Number(word)) ? word : Number(Number(word).toPrecision(10)));
  return output
    .trimEnd()
    .split('\n')
    .map((line) => line.match(/[^\s,;]+/g)?.map(rounded));
}

test.each(pairs)('$theirs', ({ tool, theirs, ours, remark }) => {
  const results = runExamples([theirs, ours].map((command) => `set -o pipefail; ${command}`));
  for (const { status, output } of results) {
    expect(status, output).toBe(0);
    expect(output).toMatch(/\w/);
  }
  if (remark !== '') return;
  // datamash names its results in another way.
  const [expected, actual] = results.map(({ output }) => valuesOf(output).slice(tool === 'datamash' ? 1 : 0));
  expect(expected).not.toHaveLength(0);
  expect(actual).toEqual(expected);
});
