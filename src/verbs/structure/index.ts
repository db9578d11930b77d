import type { VerbFamily } from '../define.ts';

export const structureVerbs: VerbFamily = {
  parse: () => import('./parse.ts'),
};
