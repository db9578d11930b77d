import { writeSync } from 'node:fs';
import { errorCode, OutputClosed, systemError } from '../support/errors.ts';

/** Where bytes go. They are lent for the call only. */
export interface ByteSink {
  write(bytes: Uint8Array): void;
  /** Called between chunks by a sink that must hold the run back. */
  drain?(): Promise<void>;
  /** The descriptor behind it, if there is one that a child process may share. */
  readonly fd?: number;
}

/** Waits a moment for a descriptor that another process made non-blocking. */
export function pause(): void {
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
}

export function writeAll(fd: number, bytes: Uint8Array, name: string): void {
  for (let done = 0; done < bytes.length; ) {
    try {
      done += writeSync(fd, bytes, done);
    } catch (error) {
      if (errorCode(error) === 'EPIPE') throw new OutputClosed();
      if (errorCode(error) !== 'EAGAIN') throw systemError(`write to ${name}`, error);
      pause();
    }
  }
}

/** Writes to a descriptor directly: touching `process.stdout` would make a pipe non-blocking, and costs time to start. */
export function descriptorSink(fd: number, name: string): ByteSink {
  return { write: (bytes) => writeAll(fd, bytes, name), fd };
}
