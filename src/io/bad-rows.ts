import { closeSync, openSync, statSync } from 'node:fs';
import { MlrError, systemError } from '../support/errors.ts';
import { writeAll } from './sink.ts';

function isSameFile(a: string, b: string): boolean {
  const [one, other] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false }));
  return Boolean(one?.isFile()) && one?.ino === other?.ino && one?.dev === other?.dev;
}

/** The files that `--bad-rows` names in one run. Each is emptied once, however many inputs share it. */
export class RejectFiles {
  private readonly descriptors = new Map<string, number>();

  /** With `appends`, the files already hold rows from an earlier part of the same command. */
  constructor(private readonly appends: boolean) {}

  /** Creates the file, unless it is open. It may be none of `inputs`, which would be lost. */
  open(path: string, inputs: readonly string[]): number {
    let fd = this.descriptors.get(path);
    try {
      if (inputs.some((input) => isSameFile(path, input)))
        throw new MlrError(`--bad-rows would overwrite ${path}, which is an input.`);
      fd ??= openSync(path, this.appends ? 'a' : 'w');
    } catch (error) {
      throw systemError(`write to ${path}`, error);
    }
    this.descriptors.set(path, fd);
    return fd;
  }

  write(path: string, bytes: Uint8Array): void {
    writeAll(this.open(path, []), bytes, path);
  }

  close(): void {
    for (const fd of this.descriptors.values()) closeSync(fd);
    this.descriptors.clear();
  }
}
