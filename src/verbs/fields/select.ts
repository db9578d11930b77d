import { rearranger } from '../../record/field.ts';
import { defineVerb } from '../define.ts';
import { FieldSpec, SPEC_HELP } from '../field-spec.ts';
import { option } from '../options.ts';
import { changing } from '../stages.ts';
import { without } from './matching.ts';

export const select = defineVerb({
  name: 'select',
  summary: 'Keep fields by name, position, range or pattern, in the order given.',
  details: `${SPEC_HELP} It is an error if no record has a field that is asked for.`,
  options: {
    fields: option.text('-f', 'The fields to keep.', { required: true, argument: 'SPEC' }),
    drop: option.flag('-x', 'Drop these fields, and keep the rest.'),
  },
  examples: ["mlr --c2p select -f '-1,color:3,/^f/' examples/shapes.csv"],
  flow: 'streaming',
  create({ fields, drop }, next) {
    const spec = new FieldSpec('select', fields);
    const choose = rearranger((keys) => (drop ? without(keys, spec.keysIn(keys)) : spec.keysIn(keys)));
    return { ...changing(next, choose), end: () => spec.check() };
  },
});
