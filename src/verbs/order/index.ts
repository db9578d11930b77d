import type { VerbFamily } from '../define.ts';

export const orderVerbs: VerbFamily = {
  sort: () => import('./sort.ts'),
};
