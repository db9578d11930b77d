import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { MLR, mlr } from '../../harness.ts';
import { echoPath, fetched, ids, sendJson, serve } from './server.ts';

function started(...args: string[]) {
  const child = spawn(process.execPath, [MLR, ...args], { env: { MLRRC: '__none__' } });
  onTestFinished(() => void child.kill());
  return { child, output: async () => String((await once(child.stdout, 'data'))[0]) };
}

test('requests run together, up to the limit, and records keep their order', async () => {
  const held = [];
  let most = 0;
  const { origin } = await serve(async ({ url }, response) => {
    most = Math.max(
      most,
      held.push(() => response.end(url)),
    );
    if (held.length < 3) return;
    await sleep(20);
    for (const answer of held.splice(0).reverse()) answer();
  });
  expect((await fetched(`--url ${origin}/{id} --concurrency 3`, ids(9))).bodies).toEqual(
    ids(9).map(({ id }) => `/${id}`),
  );
  expect(most).toBe(3);
});

test('only so many replies pile up behind a slow one', async () => {
  let meanwhile = 0;
  const { origin, seen } = await serve(async ({ url }, response) => {
    if (url === '/1') meanwhile = await sleep(300).then(() => seen.length);
    response.end(url);
  });
  expect((await fetched(`--url ${origin}/{id} --concurrency 2`, ids(50))).records).toHaveLength(50);
  expect(meanwhile).toBeLessThanOrEqual(8);
});

test.each(['', 'then fetch --concurrency 2 -o again --url ORIGIN/b{id}'])(
  'head stops the requests %s',
  async (more) => {
    const { origin, seen } = await serve(echoPath);
    const chain = `--concurrency 2 --url ORIGIN/{id} ${more} then head -n 2`.replaceAll('ORIGIN', origin);
    expect((await fetched(chain, ids(2000))).bodies).toEqual(['/1', '/2']);
    expect(seen.length).toBeLessThan(40);
  },
);

test('records that come at the end of the stream are fetched too', async () => {
  const { origin } = await serve(echoPath);
  expect(await mlr(`tac then fetch --url ${origin}/{a} then cut -f response`, 'a=1\na=2\n')).toBe(
    'response=/2\nresponse=/1\n',
  );
});

test('a record comes out while a later request stalls', async () => {
  const { origin } = await serve(({ url }, response) => url === '/1' && response.end('x'));
  const { child, output } = started('fetch', '--timeout', '0', '--url', `${origin}/{a}`);
  child.stdin.write('a=1\na=2\n');
  expect(await output()).toBe('a=1,response_status=200,response_error=,response=x\n');
});

test('live input is answered line by line, though the server hangs up in between', async () => {
  const { origin, server } = await serve(echoPath);
  const { child, output } = started('fetch', '-X', 'POST', '--url', `${origin}/{a}`);
  child.stdin.write('a=1\n');
  expect(await output()).toContain('response=/1');
  server.closeAllConnections();
  await sleep(1200);
  child.stdin.write('a=2\n');
  expect(await output()).toContain('response=/2');
});

test('in CSV a failed record has the columns of the others, even if it is first', async () => {
  const { origin } = await serve(({ url }, response) =>
    url === '/2' ? sendJson(response, '{"a":1,"b":[2]}') : response.writeHead(404).end(),
  );
  expect(await mlr(`--csv fetch -o r --url ${origin}/{id} then put $z=9`, 'id\n1\n2\n3\n')).toBe(
    'id,r_status,r_error,r.a,r.b.1,z\n1,404,the server answered 404 Not Found,,,9\n2,200,,1,2,9\n' +
      '3,404,the server answered 404 Not Found,,,9\n',
  );
});
