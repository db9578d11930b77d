import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../../harness.ts';
import { echoPath, fetched, ids, sendJson, serve } from './server.ts';

const pathsIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
const filesIn = (folder) => pathsIn(folder).filter((path) => statSync(path).isFile());

test.each([
  ['', 2],
  ['--no-cache', 6],
  ['-X POST', 6],
])('with "%s", three of each of two requests make %i', async (options, count) => {
  const { origin, seen } = await serve(echoPath);
  const { bodies } = await fetched(`--url ${origin}/{id} ${options}`, [...ids(2), ...ids(2), ...ids(2)]);
  expect(bodies.join('')).toBe('/1/2/1/2/1/2');
  expect(seen).toHaveLength(count);
});

test('records that share a reply do not share its value', async () => {
  const { origin } = await serve((_, response) => sendJson(response, '{"n":1}'));
  expect((await fetched(`--url ${origin} then put '$response["n"] += 1'`, ids(2))).bodies).toEqual([
    { n: 2 },
    { n: 2 },
  ]);
});

test('a second run asks only for what failed', async () => {
  const { origin, urls } = await serve(({ url }, response, count) => {
    if (url === '/2' && count === 1) response.writeHead(404).end();
    else sendJson(response, url === '/3' && count === 1 ? '{' : '1');
  });
  const options = `--url ${origin}/{id} --concurrency 1 --cache-dir ${folderWith()}`;
  expect((await fetched(options, ids(3))).bodies).toEqual([1, '', '']);
  expect((await fetched(options, ids(3))).bodies).toEqual([1, 1, 1]);
  expect(urls()).toEqual(['/1', '/2', '/3', '/2', '/3']);
});

test('a resumed job repeats no POST that was answered, and skips none', async () => {
  const { origin } = await serve((_, response, count) => response.end(String(count)));
  const options = `--url ${origin} -X POST --concurrency 1 --cache-dir ${folderWith()}`;
  expect((await fetched(options, ids(2))).bodies).toEqual([1, 2]);
  expect((await fetched(options, ids(3))).bodies).toEqual([1, 2, 3]);
});

test('an entry that is old, damaged or for other credentials is fetched anew', async () => {
  const { origin } = await serve((_, response, count) => response.end(String(count)));
  const folder = folderWith();
  const reply = async (more = '') => (await fetched(`--url ${origin} --cache-dir ${folder} ${more}`)).bodies[0];
  expect([await reply(), await reply('--cache-ttl 1h'), await reply('--cache-ttl 0')]).toEqual([1, 1, 2]);
  const [file] = filesIn(folder);
  writeFileSync(file, readFileSync(file).subarray(0, -1));
  expect([await reply(), await reply(), await reply('-H X-Key:k')]).toEqual([3, 3, 4]);
});

test('the cache is private, and holds no credential even if a reply repeats it', async () => {
  const { port } = await serve((request, response) => response.end(JSON.stringify(request)));
  const folder = folderWith();
  await fetched(`--url http://me:hush-hush@127.0.0.1:${port}/?key=hush-hush -H X-Key:hush-hush --cache-dir ${folder}`);
  expect(filesIn(folder).map((path) => readFileSync(path).includes('hush-hush'))).toEqual([false]);
  expect(pathsIn(folder).map((path) => statSync(path).mode & 0o077)).toEqual([0, 0, 0]);
});

test('a cache folder that cannot be made stops the run before any request', async () => {
  const { origin, seen } = await serve(echoPath);
  const { status, stderr } = await fetched(`--url ${origin} --cache-dir ${join(folderWith({ file: '' }), 'file')}`);
  expect({ status, seen }).toEqual({ status: 1, seen: [] });
  expect(stderr).toContain('cannot use the cache folder');
});

test('an entry of version 1 opens', async () => {
  const proxy = await serve(echoPath);
  const entry =
    'EgzLeZ1OwXAwyc03RZqkxGFx2BZgKBjFyCwfyKFYetOfjVgkv8rQUciBKWAYwvG48PMLFmzT+kzh9luu8DDNwhK79bjBrHdpVSfFtNkkvirXIiKwP/Hf24tPrM3K4acFgydqm2pOsOx6kA==';
  const folder = folderWith({
    'v1/b9/f3457872957f8bfc2f7dc01c9e130a22fba7fcc556cc2972c71147dd6603a2': Buffer.from(entry, 'base64'),
  });
  const options = `--url http://127.0.0.2/a -H X-Key:k --cache-dir ${folder} --cache-ttl 99999d`;
  expect((await fetched(options, ids(1), { http_proxy: proxy.origin })).bodies).toEqual([{ kept: true }]);
});
