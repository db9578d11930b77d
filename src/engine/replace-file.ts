import {
  closeSync,
  createReadStream,
  existsSync,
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
import { type ByteSink, descriptorSink, writeAll } from '../io/sink.ts';
import { MlrError, systemError } from '../support/errors.ts';

export type Encoder = (pieces: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array>;

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function attempt<T>(path: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw systemError(`replace ${path}`, error);
  }
}

/** The regular file that `path` leads to, through any links. */
export function fileToReplace(path: string): string {
  if (attempt(path, () => statSync(path)).isFile()) return realpathSync(path);
  throw new MlrError(`cannot replace ${path}: it is not a regular file.`);
}

function copyOwnership(fd: number, { uid, gid, mode }: Stats): void {
  for (const [owner, group] of [
    [-1, gid],
    [uid, -1],
  ]) {
    try {
      fchownSync(fd, owner, group);
    } catch {
      // Only root may give a file away, and only a member may give it to a group.
    }
  }
  fchmodSync(fd, mode & 0o7777);
}

/** Puts `content` in the place of `target` in one step. Neither a failure nor a signal leaves `temporary` behind. */
async function swapIn(content: AsyncIterable<Uint8Array>, temporary: string, target: string): Promise<void> {
  const onSignal = (signal: NodeJS.Signals): void => {
    rmSync(temporary, { force: true });
    process.kill(process.pid, signal);
  };
  const old = statSync(target, { throwIfNoEntry: false });
  const fd = openSync(temporary, 'wx', old ? 0o600 : 0o666);
  for (const signal of SIGNALS) process.once(signal, onSignal);
  try {
    for await (const piece of content) writeAll(fd, piece, target);
    if (old) copyOwnership(fd, old);
    fsyncSync(fd);
    renameSync(temporary, target);
  } finally {
    closeSync(fd);
    rmSync(temporary, { force: true });
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}

/**
 * Replaces or creates a file with what `write` writes, passed through `encoder`, if it gives status 0.
 *
 * A run is mostly synchronous, so no signal handler could tidy up after it. It therefore writes to a draft that has no
 * name and vanishes with the process; a file with a name exists only while the draft is copied.
 */
export async function replaceFile(
  path: string,
  write: (sink: ByteSink) => Promise<number>,
  encoder?: Encoder,
): Promise<number> {
  const target = existsSync(path) ? fileToReplace(path) : path;
  const temporary = join(dirname(target), `.mlr-in-place-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const fd = attempt(path, () => openSync(temporary, 'wx+', 0o600));
  rmSync(temporary);
  const draft = createReadStream('', { fd, start: 0, highWaterMark: 1 << 20 });
  try {
    const status = await write(descriptorSink(fd, path));
    if (status !== 0) return status;
    await swapIn(encoder?.(draft) ?? draft, temporary, target).catch((error) => {
      throw systemError(`replace ${path}`, error);
    });
    return 0;
  } finally {
    draft.destroy();
  }
}
