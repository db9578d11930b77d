import { PADDING } from '../record/chunk.ts';
import type { Rec, RecordSink } from '../record/record.ts';
import { DataError } from '../support/errors.ts';
import { limits } from '../support/limits.ts';
import { useSettings } from '../values/settings.ts';
import { type HeaderLine, type RunContext, STDIN_NAME } from './context.ts';
import type { Reader, ReadTarget, RecordBatch } from './formats/format.ts';
import { loadFormat, withDefaults } from './formats/registry.ts';
import type { InputOptions } from './options.ts';
import { scanner } from './scanner/scanner.ts';
import type { ByteSource, SeekableFile } from './source.ts';
import { openSource } from './sources/open.ts';
import { WholeFile } from './sources/whole-file.ts';

export const DEFAULT_CHUNK_SIZE = 1 << 18;
const PIPE_SIZE = 1 << 16;
const LF = 0x0a;
const BYTE_ORDER_MARK = Buffer.from([0xef, 0xbb, 0xbf]);

export async function createReader(options: InputOptions, target: ReadTarget): Promise<Reader> {
  const format = await loadFormat(options.format);
  // A binary format is given no bytes: `Input` takes its batches.
  return format.isBinary ? { read: () => 0 } : format.reader(withDefaults(options, format), target);
}

/** One input being read. Each `step` reads some bytes and pushes the complete records in them to the sink. */
export class Input implements ReadTarget {
  reader!: Reader;
  /** The physical line on which the unread bytes start. */
  line = 1;
  /** How many bytes the source has given. */
  offset = 0;
  /** While set, records are counted and dropped, and nothing is said of comments or bad rows. */
  isMuted = false;
  /** The bytes that were read from the source and are not yet records are `buffer[start..end]`. */
  private buffer: Buffer = Buffer.alloc(0);
  private start = 0;
  private end = 0;
  /** What the reader was last given. */
  private bytes: Buffer = this.buffer;
  private isAtStart = true;
  /** Set for a binary format. */
  private binary: { file: WholeFile; batches: AsyncGenerator<RecordBatch, void> } | undefined = undefined;

  private constructor(
    readonly name: string,
    readonly source: ByteSource,
    readonly options: InputOptions,
    private readonly context: RunContext,
    private readonly sink: RecordSink,
    /** Counts the records. */
    private readonly counter: { nr: number; hadArray?: boolean; addHeaderLine?(line: HeaderLine): void },
  ) {}

  /** Opens the file at `path`, or standard input. */
  static async open(
    path: string | undefined,
    options: InputOptions,
    context: RunContext,
    sink: RecordSink,
    counter = { nr: 0 },
  ): Promise<Input> {
    const format = await loadFormat(options.format);
    const source = format.source?.(options) ?? (await openSource(path, options, context));
    const input = new Input(path ?? STDIN_NAME, source, options, context, sink, counter);
    try {
      input.reader = await createReader(options, input);
      if (format.isBinary) {
        const file = await WholeFile.of(source, input.name, context.options.tmpdir);
        input.binary = { file, batches: format.batches(file, options, context) };
      }
    } catch (error) {
      await source.close();
      throw error;
    }
    return input;
  }

  /** How many bytes were read from the source and are not yet records. */
  get pending(): number {
    return this.end - this.start;
  }

  /** Goes on from a later record of the file, other threads having read the `lines` before it. */
  skipTo(file: SeekableFile, position: number, lines: number): void {
    this.offset += position - file.position;
    file.position = position;
    this.start = this.end;
    this.line += lines;
  }

  /** Reads at most `most` bytes. False once the input has ended. */
  async step(most = Number.POSITIVE_INFINITY): Promise<boolean> {
    if (this.binary) return this.takeBatch(this.binary.batches, this.binary.file.size);
    const count = await this.fill(most);
    this.offset += count;
    useSettings(this.context.settings);
    if (this.isAtStart && !this.skipByteOrderMark(count === 0)) return true;
    if (count > 0) {
      this.parse(false);
      if (this.pending <= limits.recordBytes) return true;
      const size = `${limits.recordBytes >> 20} MiB`;
      throw new DataError(this.name, this.line, `this record is longer than ${size}; is a quote left open?`);
    }
    while (this.parse(true) > 0 && this.pending > 0);
    return false;
  }

  private async takeBatch(batches: AsyncGenerator<RecordBatch, void>, size: number): Promise<boolean> {
    const { done, value } = await batches.next();
    useSettings(this.context.settings);
    if (done) return false;
    this.offset = Math.floor(value.progress * size);
    for (const record of value.records) this.push(record);
    return true;
  }

  private async fill(most: number): Promise<number> {
    const { pending, source } = this;
    const chunkSize = this.context.options.chunkSize ?? DEFAULT_CHUNK_SIZE;
    if (this.buffer.length - PADDING - this.end < Math.min(chunkSize, PIPE_SIZE)) {
      // Chunks keep the old buffer, so the bytes in it are never overwritten.
      const size = Math.min(pending + Math.max(chunkSize, pending), limits.recordBytes + chunkSize + PIPE_SIZE);
      const buffer = Buffer.allocUnsafeSlow(size + PADDING);
      this.buffer.copy(buffer, 0, this.start, this.end);
      [this.buffer, this.start, this.end] = [buffer, 0, pending];
    }
    if (source.isLive) this.context.flush();
    const stop = Math.min(this.buffer.length - PADDING, this.end + most);
    let total = 0;
    let count: number;
    do {
      count = await source.read(this.buffer.subarray(this.end, stop));
      this.end += count;
      total += count;
      // A huge record is scanned anew after each read. While it pours in, gather more first, or that is quadratic.
    } while (count >= PIPE_SIZE / 16 && pending > 16 * PIPE_SIZE && this.end < stop);
    return total;
  }

  /** False while too few bytes have come to tell. */
  private skipByteOrderMark(isFinal: boolean): boolean {
    const head = this.buffer.subarray(this.start, Math.min(this.end, this.start + BYTE_ORDER_MARK.length));
    if (head.equals(BYTE_ORDER_MARK)) this.start += head.length;
    else if (!isFinal && head.equals(BYTE_ORDER_MARK.subarray(0, head.length))) return false;
    this.isAtStart = false;
    return true;
  }

  private parse(isFinal: boolean): number {
    this.bytes = this.buffer.subarray(this.start, this.end);
    const consumed = this.reader.read(this.bytes, isFinal);
    if (!isFinal || consumed < this.bytes.length) this.line = this.lineAt(consumed);
    this.start += consumed;
    return consumed;
  }

  private lineAt(offset: number): number {
    return this.line + scanner().count(this.bytes, offset, LF);
  }

  push(record: Rec): void {
    record.nr = ++this.counter.nr;
    if (!this.isMuted) this.sink.push(record);
  }

  comment(line: Buffer): void {
    if (this.options.comments?.pass && !this.isMuted) this.context.stdout.append(line);
  }

  headerLine(line: HeaderLine): void {
    this.counter.addHeaderLine?.(line);
  }

  sawArray(): void {
    this.counter.hadArray = true;
  }

  fail(offset: number, reason: string): never {
    throw new DataError(this.name, this.lineAt(offset), reason);
  }

  badRow(start: number, _end: number, reason: string): void {
    if (!this.isMuted) this.fail(start, reason);
  }

  async close(): Promise<void> {
    await this.binary?.batches.return();
    this.binary?.file.close();
    await this.source.close();
    useSettings(this.context.settings);
  }
}

/** Reads a whole file, as `join` does its left one. */
export async function readRecords(
  path: string,
  options: InputOptions,
  context: RunContext,
  each: (record: Rec) => void,
): Promise<void> {
  const input = await Input.open(path, options, context, { push: each });
  try {
    while (await input.step());
  } finally {
    await input.close();
  }
}
