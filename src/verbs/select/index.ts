import type { VerbFamily } from '../define.ts';

export const selectVerbs: VerbFamily = {
  cat: () => import('./cat.ts'),
  head: () => import('./head.ts'),
  tail: () => import('./tail.ts'),
};
