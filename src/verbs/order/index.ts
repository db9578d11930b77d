import type { VerbFamily } from '../define.ts';

export const orderVerbs: VerbFamily = {
  gap: () => import('./gap.ts'),
  'group-by': () => import('./group-by.ts'),
  'group-like': () => import('./group-like.ts'),
  shuffle: () => import('./shuffle.ts'),
  sort: () => import('./sort.ts'),
  tac: () => import('./tac.ts'),
};
