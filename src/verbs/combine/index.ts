import type { VerbFamily } from '../define.ts';

export const combineVerbs: VerbFamily = {};
