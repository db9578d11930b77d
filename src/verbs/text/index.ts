import type { VerbFamily } from '../define.ts';

export const textVerbs: VerbFamily = {};
