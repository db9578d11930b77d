import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { failure, mlr } from '../../harness.ts';
import { echoPath, fetched, ids, sendJson, serve } from './server.ts';

test('a JSON reply is parsed, with its order and its spelling', async () => {
  const { origin } = await serve((_, response) => sendJson(response, '{"b":1.50,"2":[9007199254740993]}'));
  expect(await mlr('--ojsonl fetch -f u -o r', `u=${origin}\n`)).toBe(
    `{"u": "${origin}", "r_status": 200, "r_error": "", "r": {"b": 1.50, "2": [9007199254740993]}}\n`,
  );
});

test.each([
  ['text/plain', '{"a":1}', { a: 1 }],
  ['text/plain', '[not json', '[not json'],
  ['text/plain', '42', 42],
  ['application/geo+json; charset=utf-8', '\ufeff"x"', 'x'],
  ['application/json', '', ''],
  ['text/plain; charset=ISO-8859-1', Buffer.from('é', 'latin1'), 'é'],
  ['text/plain; charset=nonsense', 'é', 'é'],
])('a reply of %s holding %s', async (type, body, value) => {
  const { origin } = await serve((_, response) => response.writeHead(200, { 'content-type': type }).end(body));
  expect(await fetched(`--url ${origin}`)).toMatchObject({ bodies: [value], errors: [''] });
});

test.each([
  ['gzip', gzipSync],
  ['br', brotliCompressSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['gzip, br', (text) => brotliCompressSync(gzipSync(text))],
])('%s is undone, and the cap applies afterwards', async (encoding, compress) => {
  const { origin } = await serve(({ url }, response) => {
    const bytes = compress('x'.repeat(url === '/2' ? 200_000 : 1024));
    response.writeHead(200, { 'content-encoding': encoding }).end(url === '/3' ? bytes.subarray(0, 5) : bytes);
  });
  expect(await fetched(`--url ${origin}/{id} --max-size 1K`, ids(3))).toMatchObject({
    bodies: ['x'.repeat(1024), '', ''],
    errors: ['', expect.stringContaining('larger than 1024'), 'the compressed reply is damaged'],
  });
  expect((await fetched(`-X head --url ${origin}`)).errors).toEqual(['']);
});

test('--pick sees the reply and the record', async () => {
  const { origin } = await serve((_, response) => sendJson(response, '{"places":[{"name":"Oslo"}]}'));
  const picked = (expression) => fetched(`--url ${origin} --pick '${expression}'`);
  expect((await picked('body["places"][1]["name"] . $id')).bodies).toEqual(['Oslo1']);
  expect((await picked('body.places')).bodies).toEqual([[{ name: 'Oslo' }]]);
  expect((await picked('body["none"]')).bodies).toEqual(['']);
  expect((await picked('"a" + 1')).errors).toEqual(['--pick gave an error']);
});

test('a field stays text in a URL', async () => {
  const { origin, urls } = await serve(echoPath);
  const input = ['../a b', 'é?&#=@\\', '%2e%2e', '..', '.', ''].map((id) => ({ id }));
  const { errors } = await fetched(`--concurrency 1 --url ${origin}/v/{id}?q={id}`, [...input, { other: 1 }]);
  expect(urls()).toEqual(['..%2Fa%20b', '%C3%A9%3F%26%23%3D%40%5C', '%252e%252e'].map((id) => `/v/${id}?q=${id}`));
  expect(errors.slice(3)).toEqual([...Array(3).fill(expect.stringContaining('path')), 'the record has no field "id"']);
  expect((await fetched(`--url ${origin}/v/{a}{a}/x`, [{ a: '.' }])).errors[0]).toContain('path');
});

test('a field stays text in a header', async () => {
  const { origin, seen } = await serve(echoPath);
  const options = `--url ${origin} -H 'X-Name: {id}' -H 'X-Json: {"a":{{b}}' -H 'Accept: a' -H 'accept: b'`;
  const { errors } = await fetched(options, [{ id: '€' }, { id: 'a\r\nX-More: 1' }]);
  expect(errors).toEqual(['', 'the header x-name would hold a control character']);
  expect(seen).toMatchObject([
    { headers: { 'x-name': Buffer.from('€').toString('latin1'), 'x-json': '{"a":{b}}', accept: 'a, b' } },
  ]);
});

test.each([
  ['-X POST --form a,b', 'POST', 'application/x-www-form-urlencoded', 'a=x%26y&b=2'],
  ['--json b,a', 'POST', 'application/json', '{"b": 2, "a": "x&y"}'],
  [`-X DELETE --body '{"n": [$b + 1]}'`, 'DELETE', 'application/json', '{"n": [3]}'],
  [`-X PUT --body '$a' -H 'Content-Type: text/csv'`, 'PUT', 'text/csv', 'x&y'],
])('%s', async (options, method, type, body) => {
  const { origin, seen } = await serve(echoPath);
  await fetched(`--url ${origin} ${options}`, [{ a: 'x&y', b: 2 }]);
  expect(seen).toMatchObject([{ method, body, headers: { 'content-type': type } }]);
});

test('only http and https are fetched', async () => {
  const { errors } = await fetched('-f u', [{ u: 'file:///no/such/file' }, { u: 'data:,x' }, { u: '' }]);
  expect(errors).toEqual(Array(3).fill('the field "u" is not an http or https URL'));
});

test('--dry-run sends nothing, and shows no credential', async () => {
  const { port, origin, seen } = await serve(echoPath);
  const { bodies } = await fetched(`--dry-run --url http://me:pw@127.0.0.1:${port}/a?key=k&bare&q={id} --form id`);
  expect(bodies).toEqual([`POST ${origin}/a?key=***&***&q=1 id=1`]);
  expect(seen).toEqual([]);
});

test.each([
  ['', 'either -f or --url'],
  ['--url http://{host}/a', 'part of the host'],
  ['--url http://127.0.0.1{path}', 'part of the host'],
  ['--url {url}', 'must start with http'],
  ['-f u --form a --json a', 'only one of'],
  ['-f u -X GET --json a', 'cannot send a body'],
  ['-f u -H no-colon', "needs 'NAME: VALUE'"],
  ['-f u --rate 0', 'more than 0'],
  ['-f u --timeout soon', 'needs a time'],
  ['-f u --pick $a=1', 'expected an expression'],
  ['-f u --body 1+', '--body:1:3'],
])('fetch %s is refused', async (options, message) => {
  expect(await failure(`-n fetch ${options}`)).toContain(message);
});
