import type { BuiltinFunction } from './define.ts';

export const timeFunctions: BuiltinFunction[] = [];
