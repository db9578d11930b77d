import { expect, test } from 'vitest';
import { statsFunctions } from '../../../src/dsl/functions/stats.ts';
import { evaluate } from '../../harness.ts';

test.each(statsFunctions)('$name refuses a scalar, and passes absent through', async ({ name, fewestArguments }) => {
  const rest = fewestArguments > 1 ? ', [50]' : '';
  expect(await evaluate(`typeof(${name}(3${rest})) . typeof(${name}(@none${rest}))`)).toBe('errorabsent');
});

test.each([
  ['variance([4])', ''],
  ['median({})', ''],
  ['minlen(["ab", ""])', '0'],
  ['sum2([3037000499])', '9223372030926249001'],
  ['percentile(["a", "b"], 25, {"il": true})', '(error)'],
  ['percentile([1, 2], "half")', '(error)'],
  ['percentile([1, 2], 50, {"il": 1})', '(error)'],
  ['percentiles([1, 2], {"a": -5, "b": 200}, {"output_array_not_map": true})', '[1, 2]'],
  ['sparkline([1, "a"])', '(error)'],
])('%s is "%s"', async (expression, expected) => {
  expect(await evaluate(expression)).toBe(expected);
});
