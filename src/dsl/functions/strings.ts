import type { BuiltinFunction } from './define.ts';

export const stringFunctions: BuiltinFunction[] = [];
