import { Field } from '../../record/field.ts';
import { isInt, isNumeric, toDouble } from '../../values/value.ts';
import { defineVerb } from '../define.ts';
import { option } from '../options.ts';

export const repeat = defineVerb({
  name: 'repeat',
  summary: 'Pass each record several times.',
  options: {
    times: option.integer('-n', 'How many times.'),
    name: option.text('-f', 'The field that says how many times. Without an integer there, the record is dropped.', {
      namesFields: true,
      argument: 'NAME',
    }),
  },
  examples: ['mlr --c2p head -n 1 then repeat -f y examples/shapes.csv'],
  // It keeps no state, but a thread would have to hold all the copies of a chunk's records.
  flow: 'streaming',
  check: ({ times, name }) => (times === undefined) === (name === undefined) && 'give exactly one of -n and -f.',
  create({ times, name = '' }, next) {
    const field = new Field(name);
    return {
      push(record) {
        const count = times ?? field.get(record);
        if (isNumeric(count) && isInt(count)) for (let i = toDouble(count); i > 0; i--) next.push(record.copy());
      },
    };
  },
});
