import type { VerbFamily } from '../define.ts';

export const timeVerbs: VerbFamily = {
  datefmt: () => import('./datefmt.ts'),
  sec2gmt: () => import('./sec2gmt.ts'),
  sec2gmtdate: () => import('./sec2gmt.ts'),
};
