import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { main } from '../src/cli/main.ts';

/** The built command, for tests that need a real process. */
export const MLR = fileURLToPath(new URL('../bin/mlr.cjs', import.meta.url));

/** Splits a command line at spaces, except inside single quotes. */
export function words(line: string): string[] {
  return [...line.matchAll(/'([^']*)'|\S+/g)].map(([word, quoted]) => quoted ?? word);
}

/** Runs `mlr` in this process. `input` is standard input; an array arrives in those pieces, as from a pipe. */
export async function run(command: string | string[], input: string | Buffer | Buffer[] = '', env = {}) {
  const pieces = Array.isArray(input) ? input.filter((piece) => piece.length > 0) : [Buffer.from(input)];
  const [out, err]: Buffer[][] = [[], []];
  const status = await main(typeof command === 'string' ? words(command) : command, {
    stdin: {
      isLive: true,
      close() {},
      read(buffer) {
        const piece = pieces.shift() ?? Buffer.alloc(0);
        const count = piece.copy(buffer);
        if (count < piece.length) pieces.unshift(piece.subarray(count));
        return count;
      },
    },
    stdout: { write: (bytes) => out.push(Buffer.from(bytes)) },
    stderr: { write: (bytes) => err.push(Buffer.from(bytes)) },
    env: { PATH: process.env.PATH, MLRRC: '__none__', ...env },
  });
  const bytes = Buffer.concat(out);
  return { status, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() };
}

/** The output of a command that must succeed. */
export async function mlr(...args: Parameters<typeof run>) {
  const { status, stdout, stderr } = await run(...args);
  expect(status, stderr).toBe(0);
  return stdout;
}

/** The message of a command that must fail cleanly. */
export async function failure(...args: Parameters<typeof run>) {
  const { status, stderr } = await run(...args);
  expect(status, stderr).toBe(1);
  expect(stderr).not.toContain('internal error');
  return stderr;
}

/** What `print` shows for an expression, without the line end. */
export async function evaluate(expression: string, ...flags: string[]) {
  return (await mlr([...flags, '-n', 'put', `end { print ${expression} }`])).slice(0, -1);
}

/** A folder with these files in it, removed after the test. */
export function folderWith(files: Record<string, string | Buffer> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'millrace-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
