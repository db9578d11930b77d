import type { VerbFamily } from '../define.ts';

export const reshapeVerbs: VerbFamily = {};
