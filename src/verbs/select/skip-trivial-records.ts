import { defineVerb } from '../define.ts';
import { keeping } from '../stages.ts';

export const skipTrivialRecords = defineVerb({
  name: 'skip-trivial-records',
  summary: 'Drop the records that have no fields, or only empty ones.',
  options: {},
  examples: ['mlr --c2p skip-trivial-records then count examples/shapes.csv'],
  flow: 'stateless',
  create: (_options, next) => keeping(next, (record) => record.shape.slots.some((slot) => record.inSlot(slot) !== '')),
});
