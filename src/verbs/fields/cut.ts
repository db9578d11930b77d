import { rearranger } from '../../record/field.ts';
import { defineVerb } from '../define.ts';
import { option } from '../options.ts';
import { changing } from '../stages.ts';

export const cut = defineVerb({
  name: 'cut',
  summary: 'Keep some fields, or drop some.',
  options: {
    names: option.fields('-f', 'The fields to keep.', { required: true }),
    inOrder: option.flag('-o', 'Put them in the order given, not in the order of the record.'),
    drop: option.flag('-x --complement', 'Drop these fields, and keep the rest.'),
  },
  examples: ['mlr --c2p cut -o -f shape,color examples/shapes.csv'],
  flow: 'stateless',
  create({ names, inOrder, drop }, next) {
    const wanted = new Set(names);
    return changing(
      next,
      rearranger((keys) => (inOrder && !drop ? names : keys.filter((key) => wanted.has(key) !== drop))),
    );
  },
});
