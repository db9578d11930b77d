import { compileRegex } from '../../values/regex.ts';

/** Makes a function that gives the keys that match any of `patterns`: those of the first, then the second's, and so on. */
export function keysMatching(patterns: readonly string[]): (keys: readonly string[]) => string[] {
  const regexes = patterns.map((pattern) => compileRegex(pattern));
  return (keys) => [...new Set(regexes.flatMap((regex) => keys.filter((key) => regex.test(key))))];
}

export function without(keys: readonly string[], unwanted: readonly string[]): string[] {
  const dropped = new Set(unwanted);
  return keys.filter((key) => !dropped.has(key));
}
