import type { VerbFamily } from '../define.ts';

export const statisticsVerbs: VerbFamily = {};
