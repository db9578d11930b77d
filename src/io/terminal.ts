import { fstatSync } from 'node:fs';
import { onFirstUse } from '../support/load.ts';

const tty = onFirstUse<typeof import('node:tty')>('node:tty');

/** `node:tty` takes milliseconds to load, so files and pipes are ruled out first. */
export function isTerminal(fd: number | undefined): boolean {
  return fd !== undefined && fstatSync(fd).isCharacterDevice() && tty().isatty(fd);
}
