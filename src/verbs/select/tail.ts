import { Groups } from '../../record/groups.ts';
import type { Rec } from '../../record/record.ts';
import { defineVerb } from '../define.ts';
import { option } from '../options.ts';

export const tail = defineVerb({
  name: 'tail',
  summary: 'Pass the last records of the stream, or of each group.',
  options: {
    limit: option.integer('-n', 'How many records to pass.', { default: 10 }),
    groupBy: option.fields('-g', 'Count separately for each value of these fields.'),
  },
  examples: ['mlr --c2p tail -n 1 -g shape examples/shapes.csv'],
  flow: 'summarizing',
  create({ limit, groupBy }, next) {
    const groups = new Groups(groupBy, () => ({ ring: [] as Rec[], seen: 0 }));
    return {
      push(record) {
        const group = groups.of(record);
        // Without groups the kept records are neighbours, and hold on to few chunks.
        if (group && limit > 0) group.ring[group.seen++ % limit] = groupBy ? record.detach() : record;
      },
      end() {
        for (const { ring, seen } of groups.states) {
          for (let i = seen - ring.length; i < seen; i++) next.push(ring[i % limit]);
        }
      },
    };
  },
});
