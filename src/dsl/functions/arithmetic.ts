import type { BuiltinFunction } from './define.ts';

export const arithmeticFunctions: BuiltinFunction[] = [];
