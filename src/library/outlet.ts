import type { EventEmitter } from 'node:events';
import type { TextOutput } from '../support/api.ts';
import { errorCode, OutputClosed } from '../support/errors.ts';

interface NodeStream extends EventEmitter {
  write(bytes: Uint8Array, done: (error?: Error | null) => void): unknown;
}

const READER_LEFT = new Set<string | undefined>(['EPIPE', 'ERR_STREAM_DESTROYED']);

/** One pair of listeners serves all the runs that write to a stream, however many they are. */
const watches = new WeakMap<NodeStream, { outlets: Set<Outlet>; listener(error?: unknown): void }>();

/** A place that the caller gave for output. It is written to and never ended. */
export class Outlet {
  private readonly stream: NodeStream | undefined;
  private fault: unknown = undefined;
  private failWrite: ((error: unknown) => void) | undefined = undefined;

  constructor(private readonly output: TextOutput) {
    const stream = 'on' in output && 'writable' in output ? (output as unknown as NodeStream) : undefined;
    this.stream = stream;
    if (!stream) return;
    let watch = watches.get(stream);
    if (!watch) {
      const outlets = new Set<Outlet>();
      const listener = (error?: unknown): void => {
        for (const outlet of outlets) outlet.fail(error);
      };
      watch = { outlets, listener };
      watches.set(stream.on('error', listener).on('close', listener), watch);
    }
    watch.outlets.add(this);
  }

  private fail(error: unknown): void {
    this.fault ??= error instanceof Error && !READER_LEFT.has(errorCode(error)) ? error : new OutputClosed();
    this.failWrite?.(this.fault);
  }

  /** Settles once the bytes have been taken. Fails with `OutputClosed` if the reader has left. */
  async write({ buffer, byteOffset, length }: Uint8Array): Promise<void> {
    const bytes = Buffer.from(buffer, byteOffset, length);
    const { stream } = this;
    if (this.fault) throw this.fault;
    if (!stream) return void (await this.output.write(bytes));
    return new Promise((resolve, reject) => {
      this.failWrite = reject;
      stream.write(bytes, (error) => (error ? this.fail(error) : resolve()));
    });
  }

  release(): void {
    const { stream } = this;
    const watch = stream && watches.get(stream);
    if (!watch?.outlets.delete(this) || !stream || watch.outlets.size > 0) return;
    watches.delete(stream);
    stream.off('close', watch.listener);
    // A stream may announce its failure well after the write that failed.
    if (!this.fault) stream.off('error', watch.listener);
  }
}
