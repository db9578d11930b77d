import type { BuiltinFunction } from './define.ts';

export const mathFunctions: BuiltinFunction[] = [];
