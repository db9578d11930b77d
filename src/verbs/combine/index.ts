import type { VerbFamily } from '../define.ts';

export const combineVerbs: VerbFamily = {
  join: () => import('./join.ts'),
  seqgen: () => import('./seqgen.ts'),
  split: () => import('./split.ts'),
  tee: () => import('./tee.ts'),
};
