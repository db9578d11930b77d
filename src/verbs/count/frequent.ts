import { defineVerb, type Verb } from '../define.ts';
import { option } from '../options.ts';
import { Counts } from './counts.ts';
import { goOrder } from './go-order.ts';

function byFrequency(name: string, adjective: string, sign: number): Verb {
  return defineVerb({
    name,
    summary: `List the ${adjective} combinations of values in some fields.`,
    details:
      'Ties come in order of appearance only if there are at most 12 combinations; beyond that, in the order Miller gives.',
    options: {
      fields: option.fields('-f', 'The fields whose values are counted.', { required: true }),
      limit: option.integer('-n', 'How many to list.', { default: 10, min: 0 }),
      brief: option.flag('-b', 'Leave out the counts.'),
      countName: option.text('-o', 'The name of the counts.', { default: 'count', argument: 'NAME' }),
    },
    examples: [`mlr --c2p ${name} -f color -n 2 examples/shapes.csv`],
    flow: 'summarizing',
    create({ fields, limit, brief, countName }, next) {
      const groups = new Counts(fields);
      return groups.stage(() => {
        const entries = [...groups];
        for (const position of goOrder(entries.map(([, count]) => sign * count)).subarray(0, limit)) {
          const [key, count] = entries[position];
          next.push(brief ? key : key.set(countName, count));
        }
      });
    },
  });
}

export const mostFrequent = byFrequency('most-frequent', 'commonest', -1);
export const leastFrequent = byFrequency('least-frequent', 'rarest', 1);
