import type { VerbFamily } from '../define.ts';

export const plotVerbs: VerbFamily = {
  plot: () => import('./plot.ts'),
};
