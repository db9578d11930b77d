import type { VerbFamily } from '../define.ts';

export const combineVerbs: VerbFamily = {
  diff: () => import('./diff.ts'),
  join: () => import('./join.ts'),
  paste: () => import('./paste.ts'),
  seqgen: () => import('./seqgen.ts'),
  split: () => import('./split.ts'),
  tee: () => import('./tee.ts'),
};
