import type { BuiltinFunction } from './define.ts';

export const typingFunctions: BuiltinFunction[] = [];
