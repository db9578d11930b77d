import type { VerbFamily } from '../define.ts';

export const statisticsVerbs: VerbFamily = {
  'merge-fields': () => import('./merge-fields.ts'),
  stats1: () => import('./stats1.ts'),
};
