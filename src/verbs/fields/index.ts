import type { VerbFamily } from '../define.ts';

export const fieldsVerbs: VerbFamily = {
  cut: () => import('./cut.ts'),
  headers: () => import('./headers.ts'),
  label: () => import('./label.ts'),
  pseudo: () => import('./pseudo.ts'),
  regularize: () => import('./regularize.ts'),
  'remove-empty-columns': () => import('./remove-empty-columns.ts'),
  rename: () => import('./rename.ts'),
  reorder: () => import('./reorder.ts'),
  select: () => import('./select.ts'),
  'sort-within-records': () => import('./sort-within-records.ts'),
  sparsify: () => import('./sparsify.ts'),
  template: () => import('./template.ts'),
  unsparsify: () => import('./unsparsify.ts'),
};
