import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

// Otherwise a global install from a git URL lacks it; scripts/prepare.mjs says why.
test('every dependency is also in bundleDependencies', () => {
  const { dependencies, bundleDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(bundleDependencies.toSorted()).toEqual(Object.keys(dependencies).sort());
});
