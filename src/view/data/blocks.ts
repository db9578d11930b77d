// A result is kept as a list of places on disk, each holding a block of records.
import type { Reader } from '../../io/formats/format.ts';
import { createReader } from '../../io/input.ts';
import type { InputOptions } from '../../io/options.ts';
import { writeAll } from '../../io/sink.ts';
import { PageBuilder, pageReader } from '../../record/page.ts';
import type { Rec } from '../../record/record.ts';
import { MlrError } from '../../support/errors.ts';
import { onFirstUse } from '../../support/load.ts';
import { readRange, SCRATCH_NAME } from './scratch.ts';

const v8 = onFirstUse<typeof import('node:v8')>('node:v8');

const PAGE_BYTES = 1 << 18;

export interface Block {
  start: number;
  end: number;
  count: number;
  /** Set when the bytes lie in the input file itself: the reader's state there. Otherwise they are a page. */
  state?: string;
  /** Whether the input ends with it. */
  isFinal?: boolean;
}

export function changedMeanwhile(): never {
  throw new MlrError('the file has changed since it was read.');
}

/** Packs records into pages, and appends those to a scratch file. */
export class PageWriter {
  private readonly builder = new PageBuilder();
  private count = 0;
  private size = 0;

  constructor(
    private readonly fd: number,
    private readonly onBlock: (block: Block) => void,
  ) {}

  push(record: Rec): void {
    this.builder.add(record);
    this.count++;
    if (this.builder.byteLength >= PAGE_BYTES) this.flush();
  }

  flush(): void {
    const { count, size: start } = this;
    if (count === 0) return;
    const bytes = v8().serialize(this.builder.take());
    writeAll(this.fd, bytes, SCRATCH_NAME);
    this.size += bytes.length;
    this.count = 0;
    this.onBlock({ start, end: this.size, count });
  }
}

export function readPage(fd: number, { start, end, count }: Block): Rec[] {
  const recordAt = pageReader(v8().deserialize(readRange(fd, start, end)));
  return Array.from({ length: count }, (_, i) => recordAt(i));
}

/** Reads blocks of an input file again. */
export class Rereader {
  private reader!: Reader;
  private records: Rec[] = [];

  private constructor(
    readonly fd: number,
    readonly options: InputOptions,
  ) {}

  static async create(fd: number, options: InputOptions): Promise<Rereader> {
    const rereader = new Rereader(fd, options);
    const push = (record: Rec): number => rereader.records.push(record);
    // A bad row was reported or skipped when the block was first read.
    rereader.reader = await createReader(options, {
      push,
      comment() {},
      headerLine() {},
      badRow() {},
      fail: changedMeanwhile,
    });
    return rereader;
  }

  get state(): string | undefined {
    return this.reader.parallel?.save();
  }

  resume(state = ''): void {
    this.reader.parallel?.restore(state);
  }

  /** Gives a block's bytes, and makes ready to parse them. */
  open({ start, end, state }: Block): Buffer {
    this.resume(state);
    return readRange(this.fd, start, end);
  }

  parse(bytes: Buffer, isFinal: boolean): { records: Rec[]; consumed: number } {
    this.records = [];
    let consumed = 0;
    for (let count = 1; count > 0 && consumed < bytes.length; consumed += count) {
      count = this.reader.read(bytes.subarray(consumed), isFinal);
    }
    return { records: this.records, consumed };
  }

  /** `before` is the number of records before the block. */
  read(block: Block, before: number): Rec[] {
    const { records } = this.parse(this.open(block), block.isFinal ?? false);
    if (records.length !== block.count) changedMeanwhile();
    for (const [i, record] of records.entries()) record.nr = before + i + 1;
    return records;
  }
}
