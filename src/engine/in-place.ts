import {
  closeSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  type Stats,
  statSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import type { Host } from '../io/context.ts';
import { descriptorSink } from '../io/sink.ts';
import { MlrError, systemError, UsageError } from '../support/errors.ts';
import type { Command } from './command.ts';
import { runCommand } from './run.ts';

function attempt<T>(action: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw systemError(action, error);
  }
}

function copyOwnership(fd: number, { uid, gid, mode }: Stats): void {
  try {
    fchownSync(fd, uid, gid);
  } catch {
    // Only root may give a file away.
  }
  fchmodSync(fd, mode & 0o7777);
}

/** Replaces the file that `path` leads to with what `write` writes, if that gives status 0. */
async function replaceFile(path: string, write: (fd: number) => Promise<number>): Promise<number> {
  const action = `replace ${path}`;
  const target = attempt(action, () => realpathSync(path));
  const temporary = join(dirname(target), `.mlr-in-place-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const fd = attempt(action, () => openSync(temporary, 'wx', 0o600));
  try {
    const status = await write(fd);
    if (status !== 0) return status;
    attempt(action, () => {
      copyOwnership(fd, statSync(target));
      fsyncSync(fd);
      renameSync(temporary, target);
    });
    return 0;
  } finally {
    closeSync(fd);
    rmSync(temporary, { force: true });
  }
}

/** `-I`: runs the command afresh on each file, and puts the output in its place. It stops at the first failure. */
export async function runInPlace(command: Command, host: Host): Promise<number> {
  if (command.files.length === 0 || command.options.noInput) throw new UsageError('-I needs files to change.');
  for (const path of command.files) {
    if (!attempt(`open ${path}`, () => statSync(path)).isFile()) {
      throw new MlrError(`-I cannot replace ${path}: it is not a regular file.`);
    }
  }
  for (const path of command.files) {
    const status = await replaceFile(path, (fd) =>
      runCommand({ ...command, files: [path] }, host, descriptorSink(fd, path)),
    );
    if (status !== 0) return status;
  }
  return 0;
}
