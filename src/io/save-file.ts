import { chmodSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { MlrError, systemError } from '../support/errors.ts';
import type { RunContext } from './context.ts';

/** Writes a file so that nobody sees part of it, and a failure leaves the old one. A pipe or a device is written directly. */
export function saveFile(path: string, text: string, context: RunContext): void {
  if (context.inputFiles.has(path)) throw new MlrError(`cannot write to ${path}: it is an input file.`);
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    if (old?.isFile() === false) {
      writeFileSync(path, text);
      return;
    }
    const target = old ? realpathSync(path) : path;
    const draft = join(dirname(target), `.mlr-draft-${process.pid}-${Math.random().toString(36).slice(2)}`);
    try {
      writeFileSync(draft, text, { flag: 'wx', flush: true, mode: old?.mode });
      if (old) chmodSync(draft, old.mode);
      renameSync(draft, target);
    } finally {
      rmSync(draft, { force: true });
    }
  } catch (error) {
    throw systemError(`write ${path}`, error);
  }
}
