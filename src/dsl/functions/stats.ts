import type { BuiltinFunction } from './define.ts';

export const statsFunctions: BuiltinFunction[] = [];
