import { expect, test } from 'vitest';
import { columnLetters } from '../../src/support/column-letters.ts';
import { FieldSpec } from '../../src/verbs/field-spec.ts';

const KEYS = ['id', 'x1', 'x22', '2', 'a:b', 'p,q'];

test.each([
  ['x1,id', ['x1', 'id']],
  ['3,-1', ['x22', 'p,q']],
  ['2', ['2']],
  ['a:b', ['a:b']],
  ['p,q', ['p,q']],
  ['%B,%c', ['x1', 'x22']],
  ['id:%C', ['id', 'x1', 'x22']],
  ['3:1', ['x22', 'x1', 'id']],
  [':x1', ['id', 'x1']],
  ['a:b:', ['a:b', 'p,q']],
  ['5:99', ['a:b', 'p,q']],
  ['7:', []],
  ['/^x\\d{2,3}$/,id', ['x22', 'id']],
  ['/ID/i', ['id']],
  ['/none/', []],
])('the spec %s chooses %j', (text, chosen) => {
  const spec = new FieldSpec('verb', text);
  expect(spec.keysIn(KEYS)).toEqual(chosen);
  expect(() => spec.check()).not.toThrow();
});

test.each([
  ['7', '"7"'],
  ['0', '"0"'],
  ['-7', '"-7"'],
  ['%Z', '"%Z"'],
  ['2-4', '"2-4". A range is written 2:4.'],
  ['id-', '"id-". A range is written id:.'],
  ['id:x23', '"x23". Did you mean "x22"?'],
])('the spec %s names no field', (text, message) => {
  const spec = new FieldSpec('verb', text);
  expect(spec.keysIn(KEYS)).toEqual([]);
  expect(() => spec.check()).toThrow(message);
});

test('columns are lettered as in a spreadsheet', () => {
  expect([1, 26, 27, 702, 703, 16384].map(columnLetters)).toEqual(['A', 'Z', 'AA', 'ZZ', 'AAA', 'XFD']);
});
