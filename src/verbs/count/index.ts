import type { VerbFamily } from '../define.ts';

export const countVerbs: VerbFamily = {
  count: () => import('./count.ts'),
};
