import { chmodSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { systemError } from '../support/errors.ts';

/** Writes a file so that nobody sees part of it, and a failure leaves the old one. A pipe or a device is written directly. */
export function writeWholeFile(path: string, bytes: Uint8Array): void {
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old?.isFile() === false) {
      writeFileSync(path, bytes);
      return;
    }
    const target = old ? realpathSync(path) : path;
    const draft = join(dirname(target), `.mlr-draft-${process.pid}-${Math.random().toString(36).slice(2)}`);
    try {
      writeFileSync(draft, bytes, { flag: 'wx', flush: true, mode: old?.mode });
      if (old) chmodSync(draft, old.mode);
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw systemError(`write ${path}`, error);
  }
}
