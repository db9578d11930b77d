// Runs the regression cases of a Miller checkout against this build.
//
// A case is a folder under test/cases with a `cmd` to run and the `expout` and `experr` that it should print. It may
// also have `env`, `should-fail`, `precopy` (pairs of files to copy first) and `postcmp` (pairs to compare afterwards).
// Messages are worded differently here, so for `experr` only the presence of one is compared.
import { spawn } from 'node:child_process';
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { delimiter, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

const USAGE = 'Usage: npm run conformance -- DIR [--only REGEX] [--skip REGEX]';
const MLR = fileURLToPath(new URL('../bin/mlr.cjs', import.meta.url));
const CASES = 'test/cases';
const TIME_LIMIT_MS = 30_000;

const read = (path, encoding = 'utf8') =>
  existsSync(path) ? readFileSync(path, encoding).replaceAll('\r\n', '\n') : undefined;

function shell(command, cwd, env) {
  return new Promise((done, fail) => {
    const child = spawn('bash', ['-c', command], { cwd, env, detached: true, stdio: ['ignore', 'pipe', 'pipe'] });
    const timer = setTimeout(() => process.kill(-child.pid, 'SIGKILL'), TIME_LIMIT_MS);
    const printed = { stdout: '', stderr: '' };
    for (const name of Object.keys(printed)) {
      child[name].setEncoding('latin1').on('data', (text) => {
        printed[name] += text;
      });
    }
    child.on('error', fail).on('close', (status) => {
      clearTimeout(timer);
      done({
        status,
        stdout: printed.stdout.replaceAll('\r\n', '\n'),
        stderr: printed.stderr.replace(/^mlr: note: .*\n/gm, ''),
      });
    });
  });
}

/** Says why the case fails, if it does. */
async function faultOf(name, root, baseEnv) {
  const folder = `${CASES}/${name}`;
  const at = (file) => join(root, folder, file);
  const expanded = (file) => (read(at(file)) ?? '').replace(/\$\{CASEDIR\}/g, folder).replace(/\$\{PATHSEP\}/g, '/');
  const linesOf = (file) =>
    expanded(file)
      .split('\n')
      .filter((line) => line.trim() !== '' && !line.startsWith('#'));
  const pairsIn = (file) =>
    linesOf(file).map((line) =>
      line
        .trim()
        .split(/\s+/)
        .map((path) => join(root, path)),
    );
  const env = { ...baseEnv, CASEDIR: folder, ...Object.fromEntries(linesOf('env').map((line) => line.split(/=(.*)/))) };

  for (const [from, to] of pairsIn('precopy')) copyFileSync(from, to);
  const { status, stdout, stderr } = await shell(expanded('cmd'), root, env);
  if (status !== (existsSync(at('should-fail')) ? 1 : 0))
    return status === null ? 'out of time' : `exit status ${status}`;
  if (stderr.includes('mlr: internal error')) return 'an internal error';
  if (stdout !== (read(at('expout'), 'latin1') ?? '')) return 'standard output differs';
  if (status === 0 && Boolean(stderr) !== Boolean(read(at('experr')))) return 'standard error differs';
  if (status !== 0 && stderr === '') return 'no message';
  const differs = pairsIn('postcmp').some(([want, got]) => read(want, 'latin1') !== read(got, 'latin1'));
  return differs ? 'a written file differs' : undefined;
}

/** Cases write beside their input, so each lane runs in a copy of its own. */
async function runAll(names, checkout, scratch) {
  const bin = join(scratch, 'bin');
  mkdirSync(bin);
  symlinkSync(MLR, join(bin, 'mlr'));
  const PATH = [bin, dirname(process.execPath), process.env.PATH].join(delimiter);
  const env = { PATH, HOME: scratch, LANG: 'C.UTF-8', MLRRC: '__none__', MLR_OFMT: '%.8f' };
  const queue = [...names];
  const faults = [];
  const lane = async (_, index) => {
    const root = join(scratch, `lane-${index}`);
    cpSync(checkout, root, { recursive: true, filter: (path) => path !== join(checkout, '.git') });
    for (let name = queue.shift(); name !== undefined; name = queue.shift()) {
      const fault = await faultOf(name, root, env);
      if (fault) faults.push(`${name}: ${fault}`);
    }
  };
  await Promise.all(Array.from({ length: Math.min(availableParallelism(), names.length, 8) }, lane));
  return faults.sort();
}

function findCases(checkout, { only = '', skip }) {
  if (!existsSync(join(checkout, CASES))) throw new Error(`${checkout} has no ${CASES}; is it a checkout of Miller?`);
  const names = readdirSync(join(checkout, CASES), { recursive: true })
    .filter((path) => path.endsWith('/cmd'))
    .map(dirname)
    .filter((name) => new RegExp(only).test(name) && !(skip && new RegExp(skip).test(name)));
  if (names.length === 0) throw new Error('No case matches.');
  return names.sort();
}

const scratch = mkdtempSync(join(tmpdir(), 'millrace-conformance-'));
try {
  const options = { only: { type: 'string' }, skip: { type: 'string' } };
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  if (positionals.length !== 1) throw new Error(USAGE);
  const checkout = resolve(process.env.INIT_CWD ?? '.', positionals[0]);
  const names = findCases(checkout, values);
  const faults = await runAll(names, checkout, scratch);
  const passed = names.length - faults.length;
  const percent = (Math.floor((1000 * passed) / names.length) / 10).toFixed(1);
  console.log([...faults, `${passed} of ${names.length} cases pass (${percent}%).`].join('\n'));
  process.exitCode = faults.length === 0 ? 0 : 1;
} catch (error) {
  console.error(error.message);
  process.exitCode = 2;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
