import type { VerbFamily } from '../define.ts';

export const countVerbs: VerbFamily = {
  count: () => import('./count.ts'),
  'count-distinct': () => import('./count-distinct.ts'),
  'count-similar': () => import('./count-similar.ts'),
  'least-frequent': () => import('./frequent.ts'),
  'most-frequent': () => import('./frequent.ts'),
  uniq: () => import('./uniq.ts'),
};
