import type { BuiltinFunction } from './define.ts';

export const conversionFunctions: BuiltinFunction[] = [];
