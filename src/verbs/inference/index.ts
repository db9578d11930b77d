import type { VerbFamily } from '../define.ts';

export const inferenceVerbs: VerbFamily = {
  acf: () => import('./acf.ts'),
  anova: () => import('./anova.ts'),
  corr: () => import('./corr.ts'),
  padjust: () => import('./padjust.ts'),
  power: () => import('./power.ts'),
  regress: () => import('./regress.ts'),
  test: () => import('./test.ts'),
};
