import type { BuiltinFunction } from './define.ts';

export const hashingFunctions: BuiltinFunction[] = [];
