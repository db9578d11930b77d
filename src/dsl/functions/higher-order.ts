import type { BuiltinFunction } from './define.ts';

export const higherOrderFunctions: BuiltinFunction[] = [];
