import { spellingOf } from '../../values/format.ts';
import { defineVerb } from '../define.ts';
import { option } from '../options.ts';
import { changing } from '../stages.ts';

export const sparsify = defineVerb({
  name: 'sparsify',
  summary: 'Drop each field whose value is empty.',
  options: {
    filler: option.text('-s', 'Drop the fields with this value instead.', { default: '' }),
    names: option.fields('-f', 'Look only at these fields.'),
  },
  examples: ['mlr --icsv --ojsonl sparsify -s false then head -n 2 examples/shapes.csv'],
  flow: 'stateless',
  create: ({ filler, names }, next) =>
    changing(next, (record) => {
      const blank = (names ?? record.keys).filter((key) => record.has(key) && spellingOf(record.get(key)) === filler);
      for (const key of blank) record.remove(key);
    }),
});
