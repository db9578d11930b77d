// Runs the built command for the documents that show its output, and for the tests that check them.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const MLR = join(ROOT, 'bin/mlr.cjs');

/** What `mlr help --as-json` knows. */
export function readCatalog() {
  const options = { env: { MLRRC: '__none__' }, encoding: 'utf8', maxBuffer: 1 << 26 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [MLR, 'help', '--as-json'], options);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/**
 * Runs command lines in turn with bash, and gives the status and the output, errors included, of each. They run in a
 * stand-in for the project's root, so that an example may write files.
 */
export function runExamples(commands) {
  const scratch = mkdtempSync(join(tmpdir(), 'millrace-examples-'));
  const [bin, cwd] = [join(scratch, 'bin'), join(scratch, 'millrace')];
  try {
    mkdirSync(bin);
    for (const name of ['mlr', 'millrace']) symlinkSync(MLR, join(bin, name));
    cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
    for (const name of ['bin', 'dist', 'docs', 'package.json']) symlinkSync(join(ROOT, name), join(cwd, name));
    const PATH = [bin, dirname(process.execPath), process.env.PATH].join(delimiter);
    const env = { PATH, HOME: scratch, LANG: 'C.UTF-8', TZ: 'UTC' };
    return commands.map((command) => {
      const options = { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'], timeout: 60_000 };
      const { status, stdout } = spawnSync('bash', ['-c', `exec 2>&1\n${command}`], options);
      return { status, output: stdout };
    });
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
