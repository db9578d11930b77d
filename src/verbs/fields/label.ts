import { rearranger } from '../../record/field.ts';
import { defineVerb } from '../define.ts';
import { operand } from '../options.ts';
import { changing } from '../stages.ts';
import { without } from './matching.ts';

export const label = defineVerb({
  name: 'label',
  summary: 'Name the first fields of each record, whatever they were called.',
  details: 'A later field that has one of these names is dropped.',
  options: {
    names: operand.fields('A,B,C', 'The new names, in order.'),
  },
  examples: ['mlr --c2p label key,hue then head -n 2 examples/shapes.csv'],
  reads: () => [],
  flow: 'stateless',
  check({ names }) {
    const repeated = names.find((name, i) => names.indexOf(name) < i);
    return repeated !== undefined && `the name "${repeated}" is given twice.`;
  },
  create: ({ names }, next) =>
    changing(
      next,
      rearranger((keys) => [
        ...keys.slice(0, names.length).map((key, i) => [names[i], key] as const),
        ...without(keys.slice(names.length), names),
      ]),
    ),
});
