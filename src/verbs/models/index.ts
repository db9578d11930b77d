import type { VerbFamily } from '../define.ts';

export const modelVerbs: VerbFamily = {
  boost: () => import('./boost.ts'),
  cluster: () => import('./cluster.ts'),
  curve: () => import('./curve.ts'),
  evaluate: () => import('./evaluate.ts'),
  normalize: () => import('./normalize.ts'),
};
