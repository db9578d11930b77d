import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { failure, folderWith, mlr, run } from '../../harness.ts';
import { SEEDED } from '../../io/pieces.ts';

const fileOf = (schema: unknown) =>
  join(folderWith({ 's.json': typeof schema === 'string' ? schema : JSON.stringify(schema) }), 's.json');
const validate = (flags: string, schema: unknown, input: string) =>
  run(`${flags} validate --schema ${fileOf(schema)}`, input);

test('schema gives types, and requires what every record has', async () => {
  const input = 'a=1,b=1,c=7,d=true,e=1\na=2,b=1.5,c=x,d=\n';
  expect(JSON.parse(await mlr('--oyaml schema', input))).toEqual({
    $schema: 'https://json-schema.org/draft/2020-12/schema',
    type: 'object',
    properties: {
      a: { type: 'integer' },
      b: { type: 'number' },
      c: { type: 'string' },
      d: { type: ['boolean', 'null'] },
      e: { type: 'integer' },
    },
    required: ['a', 'b', 'c', 'd'],
  });
});

test('schema describes nested values, bounds and choices', async () => {
  const input = '[{"m": {"n": [1, 5]}, "s": "x", "t": 0}, {"m": {}, "s": "y", "t": 0}]';
  const { properties, additionalProperties } = JSON.parse(await mlr('--json schema --strict --enum 2 -f 1:s', input));
  expect(properties).toEqual({
    m: {
      type: 'object',
      properties: { n: { type: 'array', items: { type: 'integer', minimum: 1, maximum: 5 } } },
      required: [],
      additionalProperties: false,
    },
    s: { type: 'string', enum: ['x', 'y'] },
  });
  expect(additionalProperties).toBeUndefined();
  expect(await failure('--json schema -f q', input)).toContain('no field "q"');
});

const KEYS = ['a', 'b/c', '~0', '1', '__proto__', 'constructor', 'valueOf', '$ref', 'a.b', `"'\\`, ''];
const CELLS = ['', '1', '007', '0x1F', '1.50', '0.123456789', '9223372036854775807', '1e300', 'true', 'x', '😀', '{}'];
const key = fc.constantFrom(...KEYS);
const cell = fc.constantFrom(...CELLS);
const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(cell, fc.constantFrom(null, true, 3, -0.5)),
    fc.array(tie('value'), { maxLength: 3 }),
    fc.dictionary(key, tie('value'), { maxKeys: 3 }),
  ),
}));
const lines = (line: fc.Arbitrary<string>) => fc.array(line, { maxLength: 8 }).map((all) => all.join('\n'));

test.each([
  ['--dkvp', lines(fc.array(fc.tuple(key, cell)).map((pairs) => pairs.map((pair) => pair.join('=')).join()))],
  ['--jsonl', lines(fc.dictionary(key, value).map((record) => JSON.stringify(record)))],
])('what schema infers from %s input validates it', { timeout: 60_000 }, async (format, input) => {
  const path = fileOf('');
  const options = fc.constantFrom('', '--strict', '--strict --enum 3');
  const property = fc.asyncProperty(input, options, async (text, strictness) => {
    writeFileSync(path, await mlr(`${format} --ofmt %.2f schema ${strictness}`, text));
    expect(await run(`${format} validate --schema ${path} then nothing`, text)).toMatchObject({
      status: 0,
      stderr: '',
    });
  });
  await fc.assert(property, { ...SEEDED, numRuns: 15 });
});

test('validate passes the valid, reports each fault, and keeps the rejects', async () => {
  const schema = { properties: { n: { type: 'integer', maximum: 9 }, s: { enum: ['x'] } }, required: ['s'] };
  const rejects = join(folderWith(), 'rejects');
  const input = 'n=1,s=x\nn=many,s=\x1b\nn=10\nn=2,s=x\n';
  expect(await run(`validate --schema ${fileOf(schema)} --rejects ${rejects}`, input)).toMatchObject({
    status: 1,
    stdout: 'n=1,s=x\nn=2,s=x\n',
    stderr: [
      'record 2: field "n" must be integer, but is "many"',
      'record 2: field "s" must be one of ["x"], but is "\\u001b"',
      'record 3: field "s" is missing',
      'record 3: field "n" must be <= 9, but is 10',
    ]
      .map((fault) => `mlr: validate: (stdin): ${fault}\n`)
      .join(''),
  });
  expect(readFileSync(rejects, 'utf8')).toBe('n=many,s=\x1b\nn=10\n');
});

test.each([
  [{ type: 'string', pattern: '^1\\.50$' }, '1.50', 0],
  [{ type: 'string', pattern: '^\\d\\-\\d$' }, '1-2', 0],
  [{ type: 'string', maxLength: 2 }, '123', 1],
  [{ enum: ['1'] }, '1', 0],
  [{ minimum: 5 }, '3', 1],
  [{ type: ['integer', 'string'], minimum: 5 }, '3', 1],
  [{ type: 'boolean' }, 'false', 0],
  [{ type: 'boolean' }, '1', 1],
  [{ type: 'integer' }, '', 1],
  [{ minLength: 1 }, '', 1],
  [{ type: ['string', 'null'], format: 'date' }, '', 0],
  [{ type: ['string', 'null'], format: 'date' }, '2023-02-30', 1],
  [{ anyOf: [{ type: 'integer' }, { type: 'null' }] }, '', 0],
  [{ $ref: '#/$defs/text' }, '5', 0],
])('under %j, the flat value "%s" gives status %i', async (a, text, status) => {
  const schema = { properties: { a }, $defs: { text: { type: 'string' } } };
  expect((await validate('', schema, `a=${text}\n`)).status).toBe(status);
});

test('JSON keeps its types, and a nested fault has its path', async () => {
  const schema = { properties: { a: { items: { type: 'string' } }, b: { type: 'string' } } };
  const { stderr } = await validate('--json', schema, '{"a": ["x", 2], "b": 3}');
  expect(stderr).toContain('field "a.2" must be string, but is 2');
  expect(stderr).toContain('field "b" must be string, but is 3');
});

test.each([
  { $schema: 'https://json-schema.org/draft-07/schema', required: ['b'] },
  { $schema: 'http://json-schema.org/draft-04/schema#', id: 'mine', required: ['b'] },
  { $schema: 'https://json-schema.org/draft/2019-09/schema', dependentRequired: { a: ['b'] } },
  { $async: true, required: ['b'] },
  [{ required: ['b'] }],
  { required: ['b'], properties: { a: { format: 'currency' } } },
])('%j finds the missing field', async (schema) => {
  expect((await validate('', schema, 'a=1\n')).stderr).toContain('field "b" is missing');
});

test("a schema's text stays text", async () => {
  const text = `"'\`\${1}*/\u2028\\`;
  const schema = { $comment: text, properties: { [text]: { const: text } }, required: [text] };
  expect((await validate('--json', schema, JSON.stringify({ [text]: text }))).status).toBe(0);
  expect((await validate('--json', schema, JSON.stringify({ [text]: '' }))).stderr).toContain('but is ""');
});

test('a misspelt keyword is noted', async () => {
  expect((await validate('', { requierd: ['b'] }, 'a=1\n')).stderr).toContain('requierd');
});

test.each([
  ['{', 'no usable JSON Schema'],
  ['3', 'not a JSON object'],
  [{ type: 'int' }, 'no usable JSON Schema'],
  [{ $schema: 'mine' }, 'not a known draft'],
  [{ $ref: 'other.json' }, 'nothing is fetched'],
  [{ $ref: '#' }, 'leads in a circle'],
])('the schema %j is refused', async (schema, message) => {
  expect(await failure(`validate --schema ${fileOf(schema)}`, 'a=1\n')).toContain(message);
});
