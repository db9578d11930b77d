import type { VerbFamily } from '../define.ts';

export const programVerbs: VerbFamily = {};
