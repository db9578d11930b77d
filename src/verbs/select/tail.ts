import { Groups } from '../../record/groups.ts';
import { defineVerb } from '../define.ts';
import { option } from '../options.ts';
import { keeping } from '../stages.ts';
import { LatestRecords } from './latest.ts';

export const tail = defineVerb({
  name: 'tail',
  summary: 'Pass the last records of the stream, or of each group.',
  options: {
    extent: option.custom(
      '-n',
      'N',
      'How many records to pass; 10 by default. With +3, say, all from the third on pass.',
      { count: 10, isStart: false },
      (args, flag) => ({ isStart: args.peek()?.[0] === '+', count: args.takeInteger(flag) }),
    ),
    groupBy: option.fields('-g', 'Count separately for each value of these fields.'),
  },
  examples: ['mlr --c2p tail -n 1 -g shape examples/shapes.csv'],
  flow: ({ extent }) => (extent.isStart ? 'streaming' : 'summarizing'),
  create({ extent: { count, isStart }, groupBy }, next) {
    if (isStart) {
      const groups = new Groups(groupBy, () => ({ seen: 0 }));
      return keeping(next, (record) => {
        const group = groups.of(record);
        return group !== undefined && ++group.seen >= count;
      });
    }
    const latest = new LatestRecords(Math.abs(count), groupBy);
    return {
      push: (record) => latest.add(record),
      settle: () => latest.settle(),
      end() {
        for (const record of latest) next.push(record);
      },
    };
  },
});
