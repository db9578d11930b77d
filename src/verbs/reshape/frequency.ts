import { Groups } from '../../record/groups.ts';
import { Rec } from '../../record/record.ts';
import { perShape, Shape } from '../../record/shape.ts';
import { divide } from '../../values/arithmetic.ts';
import { defineVerb } from '../define.ts';
import { FieldSpec, SPEC_HELP } from '../field-spec.ts';
import { option } from '../options.ts';

export const frequency = defineVerb({
  name: 'frequency',
  summary: "Count each field's values, and list them from the most common down.",
  details: `Percentages are of the records that have the field. Ties keep their order of appearance. ${SPEC_HELP}`,
  options: {
    fields: option.text('-f', 'The fields to count, each on its own. By default, all.', { argument: 'SPEC' }),
    limit: option.integer('-n', 'List at most so many values of a field. By default, or with 0, all.', { min: 0 }),
  },
  examples: ['mlr --c2p frequency -f color,shape -n 2 examples/shapes.csv'],
  flow: 'summarizing',
  create({ fields, limit }, next) {
    const spec = new FieldSpec('frequency', fields);
    const tallies = new Map<string, Groups<number>>();
    const talliesIn = perShape(({ keys }) =>
      spec.keysIn(keys).map((name) => {
        const tally = tallies.get(name) ?? new Groups([name], () => 0);
        tallies.set(name, tally);
        return tally;
      }),
    );
    return {
      push(record) {
        for (const tally of talliesIn(record.shape)) tally.states[tally.numberOf(record)]++;
      },
      end() {
        spec.check();
        const shape = Shape.owning(['field', 'value', 'count', 'percent']);
        for (const [name, { states: counts, values }] of tallies) {
          const total = counts.reduce((sum, count) => sum + count, 0);
          const order = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
          for (const i of limit ? order.slice(0, limit) : order) {
            next.push(new Rec(shape, [name, values[i][0], counts[i], divide(100 * counts[i], total)]));
          }
        }
      },
    };
  },
});
