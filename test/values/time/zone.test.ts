import { expect, test, vi } from 'vitest';
import { zoneNamed } from '../../../src/values/time/zone.ts';

vi.mock('../../../src/values/time/zone-file.ts', () => ({ readPeriods: () => [] }));

test.each([
  ['America/Denver', 'MST'],
  ['Europe/Athens', 'EET'],
  ['Australia/Sydney', 'AEDT'],
  ['America/Lima', '-05'],
])('without zone files, %s is still called %s', (name, abbreviation) => {
  expect(zoneNamed(name)?.abbreviationAt(1700000000)).toBe(abbreviation);
});
