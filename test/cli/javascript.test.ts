import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { evaluate, failure, folderWith, MLR, mlr } from '../harness.ts';

const moduleWith = (text) => join(folderWith({ 'm.mjs': text }), 'm.mjs');
const verbWith = (body, options = '{}') =>
  moduleWith(`export const mine = { summary: 'Mine.', options: ${options}, create(options, emit) { ${body} } };`);

describe('functions', () => {
  const TOOLS = `
    export const same = (value) => value;
    export const kind = (value) => value?.constructor.name ?? String(value);
    export const keys = (object) => Object.keys(object).join();
    export const twice = (f, x) => f(f(x));
    export const spoil = (object) => { object.a = 2; return 0; };
    export const make = (code) => eval(code);
    export const two = { summary: 'Two.', parameters: ['a', 'b?'], call: (a, b = 1) => a + b };`;

  test.each([
    ['same(9007199254740993) + 1', '9007199254740994'],
    ['kind(9007199254740993) . kind(1) . kind(0.5) . kind("") . kind(@no)', 'BigIntNumberNumberStringundefined'],
    ['typeof(same(@no)) . typeof(same("12")) . typeof(same(1 + true))', 'absentstringerror'],
    ['keys({"b": 1, "2": 1, "1": 1, "__proto__": {}})', 'b,2,1,__proto__'],
    ['joink(same({"b": 1, "2": 1, "1": 1, "__proto__": {}}), ",")', 'b,2,1,__proto__'],
    ['twice(func(x) { return x * 3 }, 2)', '18'],
    ['apply([{"a": 1}], func(m) { return spoil(m) + m["a"] })', '[1]'],
    ['make("new Set([-0, 5n, new Date(0)])")', '[0, 5, "1970-01-01T00:00:00.000Z"]'],
    ['typeof(make("2 ** 60"))', 'float'],
    ['two(1) . two(1, 2)', '23'],
  ])('%s', async (expression, expected) => {
    expect(await evaluate(expression, '--js', moduleWith(TOOLS))).toBe(expected);
  });

  test.each([
    ['make("Promise.reject(1)")', 'the function make returned a promise'],
    ['make("2n ** 64n")', 'does not fit in 64 bits'],
    ['make("const a = []; a.push(a); a")', 'contains itself'],
    ['make("() => 1")', 'returned a function'],
    ['make("throw 7")', 'the function make threw 7'],
    ['two()', 'two takes at least 1 argument'],
  ])('%s fails', async (expression, message) => {
    expect(await failure(['--js', moduleWith(TOOLS), '-n', 'put', `end { print ${expression} }`])).toContain(message);
  });

  test('a throw names the function and the record, with no stack', async () => {
    const module = moduleWith('export function check(x) { if (x > 1) throw new RangeError("too big"); return x; }');
    const message = await failure(`put '$y = check($x)' --js ${module}`, 'x=1\nx=2\n');
    expect(message).toMatch(/the function check threw RangeError: too big.* \(\(stdin\), record 2\)/);
    expect(message).not.toMatch(/^\s+at /m);
  });

  test('they belong to their run alone', async () => {
    const [one, two] = [1, 2].map((n) => moduleWith(`export const mine = () => ${n};`));
    expect(await Promise.all([evaluate('mine()', '--js', one), evaluate('mine()', '--js', two)])).toEqual(['1', '2']);
    expect(await failure("-n put 'end { mine() }'")).toContain('there is no function mine');
    expect(await failure(`--js ${one} --js ${two} -n cat`)).toContain('exported twice');
  });

  test('state sees every record in order, however many threads are allowed', async () => {
    const folder = folderWith({
      'm.mjs': 'let n = 0; export const tick = () => ++n;',
      'a.csv': `x\n${'1\n'.repeat(9000)}`,
    });
    const line = `--js ${folder}/m.mjs --threads 3 --chunk-size 1024 put '$x = tick()' then tail -n 1 ${folder}/a.csv`;
    expect(await mlr(line)).toBe('x\n9000\n');
  });
});

describe('verbs', () => {
  test('they take options, keep spellings, and may wait at each end', async () => {
    const module = verbWith(
      `emit({ first: options.names.join('+') });
       return Promise.resolve({
         record(record) { emit(record); emit(record.set('n', options.n)); },
         async end() { await null; emit(new Map([['loud', options.loud]])); },
       });`,
      `{ n: { flag: '-n', type: 'integer', help: 'N.', default: 4 }, loud: { flag: '-l', type: 'boolean', help: 'L.' },
         names: { flag: '-f', type: 'fields', help: 'F.', required: true } }`,
    );
    expect(await mlr(`--js ${module} mine -f a,b then put 'begin { @k = 1 } $k = @k'`, 'x=0xFF\n')).toBe(
      'first=a+b,k=1\nx=0xFF,k=1\nx=0xFF,n=4,k=1\nloud=false,k=1\n',
    );
    expect(await failure(`--js ${module} mine`)).toContain('-f is required');
    expect(await mlr(`--js ${module} mine --help`)).toMatch(/Mine\..*-n N +N\. Default: 4\./s);
    expect(await mlr(`--js ${module} --help`)).toMatch(/mine +Mine\./);
    expect(await failure('mine')).toContain('there is no verb');
  });

  test.each([
    ['return { record() { throw new Error("no") } }', /the verb mine threw Error: no.* \(\(stdin\), record 1\)/],
    ['return { async record() {} }', /a promise from record/],
    ['return { record() { emit(3) } }', /3 in place of a record/],
    ['return { record() {}, async end() { throw new Error("late") } }', /threw Error: late/],
    ['', /no object with a record method/],
  ])('%s fails', async (body, message) => {
    expect(await failure(`--js ${verbWith(body)} mine`, 'x=1\n')).toMatch(message);
  });

  test("a later verb's failure is neither blamed on it nor swallowed", async () => {
    const module = verbWith('return { record(record) { try { emit(record) } catch {} } }');
    expect(await failure(`--js ${module} mine then put 'int y = "a"'`, 'x=1\n')).not.toContain('mine');
  });
});

describe('loading', () => {
  test.each([
    ['export const = 1', 'cannot load the module'],
    ['export const a = 1', 'exports no function and no verb'],
    ['export default { summary: "", call() {} }', 'needs a name'],
    ['export const strlen = () => 1', 'built-in function'],
    ['export const v = { summary: "", options: { a: { flag: "-a" } }, create() {} }', 'needs a type'],
  ])('%s is refused', async (text, message) => {
    expect(await failure(`--js ${moduleWith(text)} -n put ''`)).toContain(message);
  });

  test.each([
    ['--no-shell --js M mine', '', {}],
    ['--js M mine --no-shell', '', {}],
    ['--js M mine then cat x.csv --no-shell', '', {}],
    ["put '' --js M --no-shell", '', {}],
    ['--js M --help --no-shell', '', {}],
    ["script --js M -e '' --no-shell", '', {}],
    ['--js M mine', '', { MLR_NO_SHELL: '1' }],
    ['--js M mine', 'no-shell', {}],
    ['--js M mine then cat --profile=safe', '[safe]\nno-shell', {}],
    ['cat', 'js M', {}],
  ])('%s, with .mlrrc %j and %j, runs no JavaScript', async (line, rc, env) => {
    const mark = join(folderWith(), 'ran');
    const module = moduleWith(`import fs from 'node:fs'; fs.writeFileSync(${JSON.stringify(mark)}, '');`);
    const MLRRC = join(folderWith({ rc: rc.replace('M', module) }), 'rc');
    expect(await failure(line.replace('M', module), '', { MLRRC, ...env })).toMatch(
      /--no-shell forbids|only on the command/,
    );
    expect(existsSync(mark)).toBe(false);
  });

  test('a module finds millrace where that is not installed, through another file too', () => {
    const cwd = folderWith({
      'a b#.mjs': "export * from './inner.mjs';",
      'inner.mjs':
        "import { defineFunction } from 'millrace'; export const f = defineFunction({ summary: '', call: () => 7 });",
    });
    const words = ['--norc', '--js', 'a b#.mjs', '-n', 'put', 'end { print f() }'];
    expect(spawnSync(MLR, words, { cwd, encoding: 'utf8' })).toMatchObject({ stdout: '7\n', stderr: '' });
  });
});
