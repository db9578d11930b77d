import { execFileSync } from 'node:child_process';
import { createReadStream, existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { PassThrough, Writable } from 'node:stream';
import { setTimeout as delay } from 'node:timers/promises';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ROOT } from '../../scripts/docs/mlr.mjs';
import * as library from '../../src/index.ts';
import { folderWith, mlr, words } from '../harness.ts';

const { records, run } = library;

async function all(line, options = {}) {
  const found = [];
  for await (const record of records(words(line), options)) found.push(record);
  return found;
}
const objects = async (line, options) => (await all(line, options)).map((record) => record.toObject());

function collector() {
  return {
    text: '',
    write(bytes) {
      this.text += bytes;
    },
  };
}

function isOpen(path) {
  return readdirSync('/proc/self/fd').some((fd) => {
    try {
      return readlinkSync(`/proc/self/fd/${fd}`) === path;
    } catch {
      return false;
    }
  });
}

const nodeWith = (program, input = '') =>
  execFileSync(process.execPath, ['--input-type=module', '-e', `import { records, run } from 'millrace'; ${program}`], {
    cwd: ROOT,
    input,
    encoding: 'utf8',
    timeout: 50_000,
  });

test('the package exports four functions', () => {
  expect(Object.keys(library).sort()).toEqual(['defineFunction', 'defineVerb', 'records', 'run']);
});

describe('records', () => {
  test('values are plain, and fields keep their order', async () => {
    const input = '{"z": 0x10, "2": 1.50, "1": 9007199254740993, "__proto__": {"9": "1", "3": [null, true]}}';
    const [record] = await all("--ijson put '$e = 1 + true'", { input });
    expect([...record].slice(0, 3)).toEqual([
      ['z', 16],
      ['2', 1.5],
      ['1', 9007199254740993n],
    ]);
    expect(record.get('e')).toBeInstanceOf(Error);
    expect([record.get('constructor'), record.has('z'), record.size]).toEqual([undefined, true, 5]);
    expect([record.delete('1'), record.delete('1')]).toEqual([true, false]);
    expect(JSON.stringify(record.set('e', undefined))).toBe('{"z":16,"2":1.5,"__proto__":{"9":"1","3":[null,true]}}');
    expect(Object.keys(structuredClone(record.toObject()))).toEqual(['2', 'z', '__proto__']);
  });

  test('objects, maps and records go in with their types', async () => {
    const input = [{ a: '7' }, new Map([['a', 2n ** 60n]]), { a: new Date(0), b: undefined }, { a: { b: [1.5] } }];
    const typed = records(['put', '$t = typeof($a); $n = NR'], { input });
    expect(await objects('cat', { input: typed })).toEqual([
      { a: '7', t: 'string', n: 1 },
      { a: 2n ** 60n, t: 'int', n: 2 },
      { a: '1970-01-01T00:00:00.000Z', t: 'string', n: 3 },
      { a: { b: [1.5] }, t: 'map', n: 4 },
    ]);
    expect(await objects('count', { input: [] })).toEqual([{ count: 0 }]);
  });

  test('text may be cut anywhere, even inside a character', async () => {
    const input = [...Buffer.from('a,b\né,2\n')].flatMap((byte) => [Uint8Array.of(byte), '']);
    expect(await objects('--icsv cat', { input })).toEqual([{ a: 'é', b: 2 }]);
  });

  test.each([
    ['text', 'a=1\n'],
    ['objects', { a: 1 }],
  ])('live %s come through before the input ends', async (_, item) => {
    const input = new PassThrough({ objectMode: true });
    input.write(item);
    for await (const record of records(['cat'], { input })) {
      expect(record.get('a')).toBe(1);
      break;
    }
    expect(input.destroyed).toBe(true);
  });

  test('printed text and notes go where they are sent', async () => {
    const [stdout, stderr] = [collector(), collector()];
    await all(`-n put 'end { print 1; eprint 2 }'`, { stdout, stderr });
    expect([stdout.text, stderr.text]).toEqual(['1\n', '2\n']);
  });

  test('interleaved runs keep their own settings', async () => {
    const program = `seqgen --start 1 --stop 9000 then put '$r = urand(); $t = strftime_local(0, "%Y-%m-%d %H", ENV["TZ"])'`;
    const lines = ['--ofmt %.2f --seed 1 --tz Asia/Tokyo', '--ofmt %.5f --seed 2 --tz America/Lima'].map(
      (flags) => `${flags} ${program}`,
    );
    const runs = lines.map((line) => records(words(line)));
    const seen = [[], []];
    for (let i = 0; i < 18_000; i++) seen[i % 2].push((await runs[i % 2].next()).value.toObject());
    for (const each of runs) expect((await each.next()).done).toBe(true);
    expect(seen.map(([{ t }]) => t)).toEqual(['1970-01-01 09', '1969-12-31 19']);
    for (const [i, line] of lines.entries()) expect(seen[i]).toEqual(JSON.parse(await mlr(`--ojson ${line}`)));
  });

  test('.mlrrc is not read', async () => {
    vi.stubEnv('MLRRC', join(folderWith({ rc: 'icsv\n' }), 'rc'));
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(await objects('cat', { input: 'a=1\n' })).toEqual([{ a: 1 }]);
  });
});

describe('errors', () => {
  test.each([
    ['sorf', { input: '' }, { kind: 'usage' }],
    ['cat', {}, { kind: 'usage', message: expect.stringContaining('nothing to read') }],
    ['cat x.csv', { input: '' }, { kind: 'usage' }],
    ['cat --help', {}, { kind: 'usage' }],
    ['cat', { input: 5 }, { kind: 'usage' }],
    ['cat', { input: [{ a: 1 }, [2]] }, { kind: 'usage', message: expect.stringContaining('item 2') }],
    ['cat', { input: ['a=1', {}] }, { kind: 'usage' }],
    ['--icsv cat', { input: 'a\n1\n2,3\n' }, { kind: 'data', file: '(stdin)', line: 3 }],
    ["put '$a = '", { input: '' }, { kind: 'program' }],
    ['cat no-such-file', {}, { kind: 'system', code: 'ENOENT' }],
    ["-x put '$b = $a + true'", { input: 'a=1' }, { kind: 'failure' }],
  ])('%s with %j', async (line, options, expected) => {
    await expect(all(line, options)).rejects.toMatchObject({ name: 'MillraceError', ...expected });
  });

  test('arguments must be an array of words', async () => {
    await expect(run('cat x.csv')).rejects.toMatchObject({ kind: 'usage' });
  });

  test("the failure of the caller's input is thrown as it is", async () => {
    const input = createReadStream('no-such-file');
    await expect(all('cat', { input })).rejects.toMatchObject({ code: 'ENOENT', syscall: 'open' });
  });

  test('a module that exits ends only its run', async () => {
    const module = join(folderWith({ 'm.mjs': 'export const quit = () => process.exit(0);' }), 'm.mjs');
    await expect(all(`--js ${module} -n put 'end { quit() }'`)).rejects.toMatchObject({ kind: 'program' });
  });
});

describe('pacing and stopping', () => {
  test('a slow consumer holds back a verb that drains at the end', async () => {
    const log = join(folderWith(), 'log');
    const iterator = records(words(`seqgen --start 1 --stop 300000 then tac then tee ${log}`));
    await iterator.next();
    await delay(1000);
    expect(readFileSync(log, 'utf8').split('\n').length).toBeLessThan(100_000);
    let count = 1;
    for await (const _ of iterator) count++;
    expect(count).toBe(300_000);
  });

  test('endless input is read only as needed, and closed on leaving', async () => {
    let [made, isClosed] = [0, false];
    function* input() {
      try {
        for (;;) yield { n: made++ };
      } finally {
        isClosed = true;
      }
    }
    for await (const _ of records(['cat'], { input: input() })) {
      await delay(300);
      break;
    }
    expect(made).toBeLessThan(10_000);
    expect(isClosed).toBe(true);
  });

  test.runIf(existsSync('/proc/self/fd'))('leaving the loop closes the file', async () => {
    const path = join(folderWith({ 'big.csv': `a\n${'12345\n'.repeat(500_000)}` }), 'big.csv');
    for await (const _ of records(['cat', path])) {
      expect(isOpen(path)).toBe(true);
      break;
    }
    expect(isOpen(path)).toBe(false);
  });

  test('timers run during an endless run, and a signal stops it', async () => {
    const controller = new AbortController();
    const reason = new Error('enough');
    const consume = async () => {
      for await (const record of records(words('seqgen --start 1 --stop 1000000000000'), { signal: controller.signal }))
        if (record.get('i') === 1) setTimeout(() => controller.abort(reason), 50);
    };
    await expect(consume()).rejects.toBe(reason);
    await expect(run(['version'], { signal: controller.signal })).rejects.toBe(reason);
  });

  test.each([
    ['an endless loop', "-n put 'end { while (true) {} }'", () => ({})],
    ['input that never comes', 'cat', () => ({ stdin: new PassThrough() })],
    ['output that is never read', 'seqgen --start 1 --stop 1000000000', () => ({ stdout: new PassThrough() })],
  ])('a signal stops %s', async (_, line, streams) => {
    const running = run(words(line), { ...streams(), signal: AbortSignal.timeout(500) });
    await expect(running).rejects.toMatchObject({ name: 'TimeoutError' });
  });

  test('an abandoned loop does not keep the process alive', () => {
    const program = "console.log((await records(['seqgen', '--start', '1', '--stop', '1000000000']).next()).value)";
    expect(nodeWith(program)).toBe('{ i: 1 }\n');
  });
});

describe('run', () => {
  test('it prints what the command prints, and gives its status', async () => {
    const [stdout, stderr] = [collector(), collector()];
    expect(await run(['--c2l', 'cat'], { stdin: 'a\n1\n2,3\n', stdout, stderr })).toBe(1);
    expect(stdout.text).toBe('{"a": 1}\n');
    expect(stderr.text).toMatch(/^mlr: \(stdin\):3: /);
  });

  test("by default it uses the process's streams", () => {
    expect(nodeWith("console.log(await run(['--ojsonl', 'cat']), await run(['count']))", 'a=1\n')).toBe(
      '{"a": 1}\ncount=0\n0 0\n',
    );
  });

  test('a reader that leaves ends the run quietly, and one that fails is heard', async () => {
    const endless = words('seqgen --start 1 --stop 1000000000000');
    const leaving = new Writable({ write: () => void leaving.destroy() });
    expect(await run(endless, { stdout: leaving })).toBe(0);
    const fault = new Error('disk full');
    await expect(run(endless, { stdout: new Writable({ write: (_, __, done) => done(fault) }) })).rejects.toBe(fault);
  });

  test('it changes files in place, and runs a workflow from another folder', async () => {
    const folder = folderWith({ 'a.csv': 'x\n1\n2\n', 'f.yaml': 'version: 1\nstages: {a: {files: a.csv}}' });
    const stdout = collector();
    expect(await run(['-I', 'tac', join(folder, 'a.csv')])).toBe(0);
    expect(await run(['run', join(folder, 'f.yaml')], { stdout })).toBe(0);
    expect(stdout.text).toBe('x\n2\n1\n');
  });
});

test('a misspelt field gets a note, and fails under --strict', async () => {
  const [input, stderr] = [[{ name: 'a' }], collector()];
  expect(await objects('sort -f Name', { input, stderr })).toEqual(input);
  expect(stderr.text).toContain('Did you mean "name"?');
  await expect(all('--strict sort -f Name', { input })).rejects.toThrow('no record has the field "Name"');
});
