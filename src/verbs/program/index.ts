import type { VerbFamily } from '../define.ts';

export const programVerbs: VerbFamily = {
  filter: () => import('./put.ts'),
  put: () => import('./put.ts'),
};
