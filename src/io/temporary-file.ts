import { openSync, unlinkSync } from 'node:fs';
import { systemError } from '../support/errors.ts';
import { onFirstUse } from '../support/load.ts';

const os = onFirstUse<typeof import('node:os')>('node:os');

/** Opens a private file that loses its name at once, so that it goes however the process ends. `name` is for errors. */
export function temporaryFile(folder: string = os().tmpdir()): { fd: number; name: string } {
  const path = `${folder}/millrace-${process.pid}-${Math.random().toString(36).slice(2)}`;
  const name = `a spill file in ${folder} (--tmpdir names another folder)`;
  try {
    const fd = openSync(path, 'wx+', 0o600);
    unlinkSync(path);
    return { fd, name };
  } catch (error) {
    throw systemError(`create ${name}`, error);
  }
}
