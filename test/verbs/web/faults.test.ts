import { expect, test } from 'vitest';
import { echoPath, fetched, ids, sendJson, serve } from './server.ts';

const FAULTS = {
  'drops the connection': (response) => response.destroy(),
  'drops it halfway': (response) =>
    response.writeHead(200, { 'content-length': 99 }).write('x', () => response.destroy()),
  'answers 503': (response) => response.writeHead(503).end(),
};

test.each(Object.entries(FAULTS))('when the server %s, only a POST is not sent again', async (_, fault) => {
  const { origin, urls } = await serve((_request, response, count) =>
    count > 1 ? response.end('ok') : fault(response),
  );
  expect((await fetched(`--url ${origin}/get`)).bodies).toEqual(['ok']);
  expect((await fetched(`--url ${origin}/post -X POST`)).errors[0]).toMatch(/closed before|503/);
  expect((await fetched(`--url ${origin}/asked -X POST --retry-post`)).bodies).toEqual(['ok']);
  expect(urls()).toEqual(['/get', '/get', '/post', '/asked', '/asked']);
});

test('a POST is sent again after a 429, unless a redirect came first', async () => {
  const { origin, urls } = await serve(({ url }, response, count) =>
    response.writeHead(url === '/done' ? 303 : count > 1 ? 200 : 429, { location: '/result' }).end(),
  );
  expect((await fetched(`--url ${origin}/busy -X POST`)).statuses).toEqual([200]);
  expect((await fetched(`--url ${origin}/done -X POST`)).statuses).toEqual([429]);
  expect(urls()).toEqual(['/busy', '/busy', '/done', '/result']);
});

test('retries back off, and end', async () => {
  const { origin, seen } = await serve((_, response) => response.writeHead(500).end());
  expect((await fetched(`--url ${origin} --retries 2`)).statuses).toEqual([500]);
  expect(seen).toHaveLength(3);
  expect(seen[2].at - seen[1].at).toBeGreaterThan(490);
});

test('a stall times out, before the headers or in a dripping body', async () => {
  const { origin } = await serve(({ url }, response) => {
    if (url === '/1') return;
    const drip = setInterval(() => response.write('x'), 20);
    response.on('close', () => clearInterval(drip));
  });
  const { errors } = await fetched(`--url ${origin}/{id} --timeout 0.3 --retries 0`, ids(2));
  expect(errors).toEqual(Array(2).fill('timed out after 0.3 s'));
});

test('failed records are kept, and counted at the end', async () => {
  const { origin, seen } = await serve(({ url }, response) =>
    url === '/1' ? response.writeHead(404).end('gone') : sendJson(response, url === '/2' ? '{"a": [1,' : '7'),
  );
  expect(await fetched(`--url ${origin}/{id}`, ids(3))).toMatchObject({
    status: 0,
    statuses: [404, 200, 200],
    errors: ['the server answered 404 Not Found', 'the reply is not valid JSON', ''],
    bodies: ['', '', 7],
    stderr: 'mlr: fetch: 2 of 3 records failed. The first is record 1 of (stdin): the server answered 404 Not Found.\n',
  });
  expect(seen).toHaveLength(3);
});

test('a server that is gone is reported without the credentials', async () => {
  const { port, server } = await serve(echoPath);
  server.close();
  const result = await fetched(`--url http://me:hush@127.0.0.1:${port}/?key=hush -H 'X-Key: hush' --retries 0`);
  expect(result.errors).toEqual(['cannot reach the server: connection refused']);
  expect(result.stdout + result.stderr).not.toContain('hush');
});

test('--max-errors stops the run and the requests', async () => {
  const { origin, seen } = await serve(({ url }, response) => response.writeHead(url === '/1' ? 200 : 403).end());
  const { status, statuses, stderr } = await fetched(`--url ${origin}/{id} --max-errors 2 --concurrency 2`, ids(99));
  expect({ status, statuses }).toEqual({ status: 1, statuses: [200, 403, 403] });
  expect(stderr).toContain('stopped by --max-errors 2 at record 3');
  expect(seen.length).toBeLessThanOrEqual(4);
});

test('--rate spaces the requests', async () => {
  const { origin, seen } = await serve(echoPath);
  const start = performance.now();
  await fetched(`--url ${origin}/{id} --rate 10`, ids(5));
  expect(seen[4].at - start).toBeGreaterThanOrEqual(400);
});

test.each([
  [429, { 'retry-after': '1' }],
  [503, { date: 'Tue, 01 Feb 2000 10:00:00 GMT', 'retry-after': 'Tue, 01 Feb 2000 10:00:01 GMT' }],
  [200, { ratelimit: '"all";r=0;t=1' }],
])('%i with %o holds back the next request', async (status, headers) => {
  const { origin, seen } = await serve((_, response) =>
    (seen.length > 1 ? response : response.writeHead(status, headers)).end(),
  );
  expect((await fetched(`--url ${origin}/{id} --concurrency 1`, ids(2))).statuses).toEqual([200, 200]);
  expect(seen[1].at - seen[0].at).toBeGreaterThanOrEqual(1000);
});

test('concurrent requests stay within a quota', async () => {
  let [used, until] = [0, 0];
  const { origin } = await serve(({ at }, response) => {
    if (at >= until) [used, until] = [0, at + 1000];
    const ratelimit = `"all";r=${Math.max(0, 5 - ++used)};t=${Math.ceil((until - at) / 1000)}`;
    response.writeHead(used > 5 ? 429 : 200, { ratelimit }).end();
  });
  const { statuses } = await fetched(`--url ${origin}/{id} --concurrency 4 --retries 0`, ids(14));
  expect(statuses).toEqual(Array(14).fill(200));
});

test('a wait beyond --max-wait fails the requests, and none is sent early', async () => {
  const { origin, seen } = await serve((_, response) => response.writeHead(429, { 'retry-after': '999999' }).end());
  const { errors, statuses } = await fetched(`--url ${origin}/{id} --concurrency 1`, ids(2));
  expect(errors).toEqual(Array(2).fill(expect.stringContaining('--max-wait')));
  expect(statuses).toEqual([429, '']);
  expect(seen).toHaveLength(1);
});
