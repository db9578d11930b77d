import type { VerbFamily } from '../define.ts';

export const webVerbs: VerbFamily = {
  fetch: () => import('./fetch.ts'),
};
