import { spellingOf } from '../../values/format.ts';
import type { Value } from '../../values/value.ts';
import { defineVerb } from '../define.ts';
import { changing } from '../stages.ts';

function* pairsOf(values: readonly Value[]): Iterable<[string, Value]> {
  for (let i = 1; i < values.length; i += 2) yield [spellingOf(values[i - 1]), values[i]];
  if (values.length % 2 === 1) yield [String((values.length + 1) / 2), values.at(-1)];
}

export const altkv = defineVerb({
  name: 'altkv',
  summary: "Read a record's values as a name, a value, a name, a value and so on.",
  details: 'A value that is left over is named by its position in the new record.',
  options: {},
  examples: ['mlr --icsv --ojsonl cut -f shape,x then altkv then head -n 2 examples/shapes.csv'],
  flow: 'stateless',
  create: (_options, next) => changing(next, (record) => record.replace(pairsOf(record.values()))),
});
