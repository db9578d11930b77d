import type { VerbFamily } from '../define.ts';

export const fieldsVerbs: VerbFamily = {
  cut: () => import('./cut.ts'),
  rename: () => import('./rename.ts'),
};
