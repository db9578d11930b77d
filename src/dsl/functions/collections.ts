import type { BuiltinFunction } from './define.ts';

export const collectionFunctions: BuiltinFunction[] = [];
