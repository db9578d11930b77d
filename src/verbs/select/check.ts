import { Field } from '../../record/field.ts';
import { defineVerb } from '../define.ts';

export const check = defineVerb({
  name: 'check',
  summary: 'Read the input only to find its faults.',
  details: 'Input that cannot be read is an error, as always. A field with an empty name gets a warning.',
  options: {},
  examples: ['mlr --csv check examples/shapes.csv'],
  flow: 'streaming',
  create(_options, _next, context) {
    const { position } = context;
    const unnamed = new Field('');
    let warnedOf: number | undefined;
    return {
      push(record) {
        if (!unnamed.isIn(record)) return;
        const { name, number } = position.fileOf(record) ?? { name: 'the input', number: 0 };
        if (number === warnedOf) return;
        warnedOf = number;
        const place = record.keys.indexOf('') + 1;
        context.warn(`check: ${name}: field ${place} has an empty name, first in record ${position.fnrOf(record)}.`);
      },
    };
  },
});
