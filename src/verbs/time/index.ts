import type { VerbFamily } from '../define.ts';

export const timeVerbs: VerbFamily = {
  sec2gmt: () => import('./sec2gmt.ts'),
  sec2gmtdate: () => import('./sec2gmt.ts'),
};
