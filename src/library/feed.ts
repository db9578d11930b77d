import { PassThrough, Readable } from 'node:stream';
import { type Portable, toPortable } from '../record/packed-value.ts';
import { fieldsFromJs, Unconvertible } from '../values/javascript.ts';
import { errorOf } from './errors.ts';
import type { Piece } from './protocol.ts';

const MOST_BYTES = 1 << 18;
const MOST_RECORDS = 500;

type Items = Iterator<unknown> | AsyncIterator<unknown>;

function ignore(): void {}

/** Gives the caller's input to a run, a piece at a time and only when asked. */
export class Feed {
  private items: Items | undefined = undefined;
  /** The item that was asked for and had not come when the last piece left. */
  private awaited: Promise<IteratorResult<unknown>> | undefined = undefined;
  private count = 0;
  private isText: boolean | undefined;
  private hasEnded = false;
  private isClosed = false;

  /** With no `input`, this reads the process's standard input. */
  constructor(
    private input: unknown,
    mayHoldRecords: boolean,
  ) {
    this.isText = mayHoldRecords ? undefined : true;
    // A stream that fails before it is read would end the process. Reading it throws the same error.
    if (input instanceof Readable && !this.isStandard) input.on('error', ignore);
  }

  private get isStandard(): boolean {
    return (
      this.input === undefined || ((this.input as { fd?: unknown } | null)?.fd === 0 && this.input === process.stdin)
    );
  }

  private open(): Items {
    if (this.isStandard) {
      // The process's own stream must outlive the run. Closing the copy only pauses it.
      const copy = new PassThrough();
      const fail = (error: Error): void => void copy.destroy(error);
      process.stdin.on('error', fail).pipe(copy);
      this.input = copy.on('close', () => process.stdin.off('error', fail));
    }
    const { input } = this;
    const whole = Object(typeof input === 'string' || input instanceof Uint8Array ? [input] : input);
    const items: Items | undefined = whole[Symbol.asyncIterator]?.() ?? whole[Symbol.iterator]?.();
    if (!items) throw errorOf({ kind: 'usage', message: 'the input must be text, bytes, a stream or an iterable.' });
    return items;
  }

  /** A copy of an item, since a generator may reuse its buffer or object. */
  private convert(item: unknown): Buffer | Portable {
    const isText = typeof item === 'string' || item instanceof Uint8Array;
    this.isText ??= isText;
    const refuse = (what: string): Error =>
      errorOf({ kind: 'usage', message: `item ${this.count} of the input has ${what}.` });
    this.count++;
    if (this.isText && !isText) throw refuse('neither text nor bytes');
    try {
      return this.isText ? Buffer.from(item as string) : toPortable(fieldsFromJs(item));
    } catch (error) {
      throw error instanceof Unconvertible ? refuse(error.message) : error;
    }
  }

  /** Waits for one item, and adds those that follow it without delay. */
  async take(): Promise<Piece> {
    this.items ??= this.open();
    const taken: (Buffer | Portable)[] = [];
    let pause: Promise<void> | undefined;
    for (let share = 0; share < 1 && !this.hasEnded && !this.isClosed; ) {
      this.awaited ??= Promise.resolve(this.items.next());
      const next = await (pause ? Promise.race([this.awaited, pause]) : this.awaited);
      if (!next) break;
      this.awaited = undefined;
      this.hasEnded = Boolean(next.done);
      if (next.done) break;
      const item = this.convert(next.value);
      if (item instanceof Buffer && item.length === 0) continue;
      taken.push(item);
      share += item instanceof Buffer ? item.length / MOST_BYTES : 1 / MOST_RECORDS;
      pause ??= new Promise((resolve) => setImmediate(resolve));
    }
    if (taken.length === 0) return null;
    return this.isText ? Buffer.concat(taken as Buffer[]) : (taken as Portable[]);
  }

  /** Destroys a stream, and returns from a generator. */
  async close(): Promise<void> {
    this.isClosed = true;
    if (this.input instanceof Readable && !this.isStandard) this.input.destroy();
    if (this.hasEnded) return;
    const returned = (async () => this.items?.return?.())().catch(ignore);
    // A generator returns only after its next item, which may never come.
    if (!this.awaited) await returned;
  }
}
