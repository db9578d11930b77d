import { perShape } from '../../record/shape.ts';
import { defineVerb } from '../define.ts';
import { ranking } from './ranking.ts';

export const groupLike = defineVerb({
  name: 'group-like',
  summary: 'Bring together the records that have the same field names in the same order.',
  options: {},
  examples: ['mlr --c2p sparsify -s false then group-like examples/shapes.csv'],
  flow: 'spilling',
  create(_options, next, context) {
    const ranks = new Map<string, number>();
    const rankOf = perShape(({ keys }) => {
      const signature = JSON.stringify(keys);
      const rank = ranks.get(signature) ?? ranks.size;
      ranks.set(signature, rank);
      return rank;
    });
    return ranking(next, context, (record) => rankOf(record.shape));
  },
});
