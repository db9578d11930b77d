import type { BuiltinFunction } from './define.ts';

export const systemFunctions: BuiltinFunction[] = [];
