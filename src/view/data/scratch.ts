import { openSync, readSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { PADDING } from '../../record/chunk.ts';
import { MlrError, systemError } from '../../support/errors.ts';
import { onFirstUse } from '../../support/load.ts';

const os = onFirstUse<typeof import('node:os')>('node:os');

export const SCRATCH_NAME = 'a scratch file (--tmpdir names another folder)';

export const scratchFolder = (folder: string | undefined): string => folder ?? os().tmpdir();

export const uniqueName = (): string => `millrace-${process.pid}-${Math.random().toString(36).slice(2)}`;

/** Opens a private file with no name, which goes however the process ends. Every thread can use the descriptor. */
export function openScratch(folder: string | undefined): number {
  const path = join(scratchFolder(folder), uniqueName());
  try {
    const fd = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    return fd;
  } catch (error) {
    throw systemError(`create ${SCRATCH_NAME}`, error);
  }
}

export function readRange(fd: number, start: number, end: number): Buffer {
  const bytes = Buffer.allocUnsafeSlow(end - start + PADDING).subarray(0, end - start);
  for (let done = 0; done < bytes.length; ) {
    const count = readSync(fd, bytes, done, bytes.length - done, start + done);
    if (count === 0) throw new MlrError('the file has become shorter.');
    done += count;
  }
  return bytes;
}
