import type { FieldWatch } from '../record/field-watch.ts';
import type { Rec } from '../record/record.ts';
import { printable } from '../support/printable.ts';
import { type Settings, useSettings } from '../values/settings.ts';
import { encodeText } from '../values/text.ts';
import { RejectFiles } from './bad-rows.ts';
import type { DecodingSource } from './encodings/decoding-source.ts';
import { encodingSink } from './encodings/encoding-sink.ts';
import { FileSet } from './file-set.ts';
import type { RecordBatch } from './formats/format.ts';
import type { InputOptions, IoOptions } from './options.ts';
import { Output } from './output.ts';
import type { ByteSink } from './sink.ts';
import type { Layout } from './sniff/layout.ts';
import type { ByteSource } from './source.ts';

export const STDIN_NAME = '(stdin)';

/** What a run has of the outside world. The process gives one; so do the library and the tests. */
export interface Host {
  stdin: ByteSource;
  stdout: ByteSink;
  stderr: ByteSink;
  /** Under `-I`, where `stdout` is the file: the place for `tee > stdout` and for what commands print. */
  outerStdout?: ByteSink;
  env: Readonly<Record<string, string | undefined>>;
  /** Set when these are the main thread's descriptors 0, 1 and 2, so that another thread could take over. */
  isProcess?: boolean;
  /** Inputs that are records already, by the name that stands for a file's, or by `STDIN_NAME`. */
  recordInputs?: ReadonlyMap<string, () => AsyncGenerator<RecordBatch, void>>;
}

export interface InputFile {
  name: string;
  /** From 1. */
  number: number;
  /** How many records came before it. */
  recordsBefore: number;
}

/** A line that is no record but belongs to its format, such as `##fileformat=VCFv4.3`. */
export interface HeaderLine {
  format: string;
  text: string;
  /** Whether its place is after all records. */
  isTrailing: boolean;
}

/** How far the main input has been read. */
class StreamPosition {
  nr = 0;
  /** Whether any of it was a JSON array. */
  hadArray = false;
  files: InputFile[] = [];
  /** The keys in the header of the first table, which may have no rows. */
  header: readonly string[] | undefined = undefined;
  readonly headerLines: (HeaderLine & { fileNumber: number })[] = [];

  addHeaderLine(line: HeaderLine): void {
    this.headerLines.push({ ...line, fileNumber: this.files.length });
  }

  startFile(name: string): void {
    this.files.push({ name, number: this.files.length + 1, recordsBefore: this.nr });
  }

  /** The `NR` of a record. One that a verb made, and an `end` block, go by the last record read. */
  nrOf(record?: Rec): number {
    return record?.nr || this.nr;
  }

  fileOf(record?: Rec): InputFile | undefined {
    const nr = record?.nr;
    return nr ? this.files.findLast((file) => file.recordsBefore < nr) : this.files.at(-1);
  }

  fnrOf(record?: Rec): number {
    return this.nrOf(record) - (this.fileOf(record)?.recordsBefore ?? 0);
  }
}

export interface RunOptions extends IoOptions {
  /** Drop notes. */
  quiet?: boolean;
  /** Set when an earlier run of the same command may have saved bad rows. */
  appendBadRows?: boolean;
  /** How many bytes to read at a time. */
  chunkSize?: number;
  /** How many bytes of records verbs may hold before they spill to `tmpdir`. */
  memory?: number;
  tmpdir?: string;
  /** The files of `--js`. */
  modules?: string[];
  /** The pieces of program that go before each `put` and `filter` program. */
  preload?: { text: string; file?: string }[];
}

/** An input whose first bytes have been looked at. */
export interface OpenedInput {
  /** For text, this gives UTF-8 and starts at the header. */
  source: ByteSource;
  /** Those that were given, with every guess filled in. */
  options: InputOptions;
  /** Set for a text format. */
  text?: { decoding: DecodingSource; layout: Layout };
}

/** What the parts of one run share. */
export class RunContext {
  readonly position = new StreamPosition();
  /** The main output. Records and printed text both go here, so they keep their order. */
  readonly stdout: Output;
  /** Set by a verb that has reported faults, and wants the run to finish and then fail. */
  exitStatus = 0;
  readonly inputFiles = new FileSet();
  /** The input files that have not been read to their end, which nothing may write to. */
  readonly unreadFiles = new FileSet();
  /** The bytes of records that verbs hold in memory now. */
  heldBytes = 0;
  /** Each is flushed whenever the run is about to wait for input, and drained between chunks. */
  readonly outputs = new Set<{ flush(): void; drain?(): Promise<void> }>();
  /** Run when the chain ends, well or badly, to release files and processes. */
  readonly cleanups: (() => void | Promise<void>)[] = [];
  /** One for each verb and side file that reads fields by name. */
  readonly fieldWatches: FieldWatch[] = [];
  /** Where bad rows are saved. A thread that only repeats the main one's reading has none, and reports nothing. */
  rejects: RejectFiles | undefined;
  /** The first input, if it had to be opened to learn its format and cannot be opened twice. */
  openedEarly: { path: string | undefined; opened: OpenedInput } | undefined = undefined;

  constructor(
    readonly options: RunOptions,
    readonly settings: Settings,
    readonly host: Host,
  ) {
    this.stdout = new Output(encodingSink(host.stdout, options.output));
    this.rejects = new RejectFiles(options.appendBadRows ?? false);
    this.cleanups.push(() => this.rejects?.close());
    this.outputs.add(this.stdout);
  }

  flush(): void {
    for (const output of this.outputs) output.flush();
  }

  /** Waits until slow consumers have caught up, and lets the event loop run if one needs it. */
  async drain(): Promise<void> {
    await this.host.stdout.drain?.();
    for (const output of this.outputs) await output.drain?.();
    useSettings(this.settings);
  }

  printError(text: string): void {
    this.host.stderr.write(encodeText(text));
  }

  warn(message: string): void {
    this.printError(`mlr: ${printable(message)}\n`);
  }

  /** Tells the user of a guess or a likely slip. */
  note(message: string): void {
    if (!this.options.quiet) this.warn(`note: ${message}`);
  }
}
