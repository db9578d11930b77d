import { rearranger } from '../../record/field.ts';
import { defineVerb } from '../define.ts';
import { changing } from '../stages.ts';

export const regularize = defineVerb({
  name: 'regularize',
  summary: 'Order the fields of each record as in the first record that had the same names.',
  options: {},
  examples: ['mlr --c2p regularize then head -n 2 examples/shapes.csv'],
  flow: 'streaming',
  create(_options, next) {
    const orders = new Map<string, readonly string[]>();
    return changing(
      next,
      rearranger((keys) => {
        const signature = JSON.stringify(keys.toSorted());
        const order = orders.get(signature) ?? [...keys];
        orders.set(signature, order);
        return order;
      }),
    );
  },
});
