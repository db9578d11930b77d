import type { VerbFamily } from '../define.ts';

export const statisticsVerbs: VerbFamily = {
  bar: () => import('./bar.ts'),
  'bootstrap-ci': () => import('./bootstrap-ci.ts'),
  describe: () => import('./describe.ts'),
  fraction: () => import('./fraction.ts'),
  histogram: () => import('./histogram.ts'),
  'merge-fields': () => import('./merge-fields.ts'),
  rank: () => import('./rank.ts'),
  sparkline: () => import('./sparkline.ts'),
  stats1: () => import('./stats1.ts'),
  stats2: () => import('./stats2.ts'),
  step: () => import('./step.ts'),
  summary: () => import('./summary.ts'),
  surv: () => import('./surv.ts'),
  top: () => import('./top.ts'),
};
