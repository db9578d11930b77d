// The types that the package exports. Each is a promise to users, and this file ships as it is, so it imports nothing.

/**
 * A value as JavaScript sees it. An int is a `number`, or a `bigint` beyond 2^53; an empty value is `''`; an absent one
 * is `undefined`; a map is an object; bytes are a `Uint8Array`; an error value is an `Error`.
 */
export type Value =
  string | number | bigint | boolean | null | undefined | Uint8Array | Error | Value[] | { [key: string]: Value };

/** Fields in order. Iteration gives each as `[key, value]`. */
export interface DataRecord extends Iterable<[key: string, value: Value]> {
  readonly size: number;
  keys(): string[];
  has(key: string): boolean;
  /** A map or an array is a copy: `set` it again after changing it. */
  get(key: string): Value;
  /** Changes a field where it stands, or adds it last. `undefined` removes it. */
  set(key: string, value: unknown): this;
  /** Says whether the record had the field. */
  delete(key: string): boolean;
  /** A plain object. JavaScript lists keys such as `2024` first; iteration and `JSON.stringify(record)` do not. */
  toObject(): { [key: string]: Value };
}

/** Text or bytes, whole or in pieces, as from a readable stream. */
type TextInput = string | Uint8Array | Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

/** A writable stream, or any object with `write`. If that returns a promise, the run waits for it. */
export interface TextOutput {
  write(bytes: Uint8Array): unknown;
}

export interface RunOptions {
  /** By default, each of these is the process's own. */
  stdin?: TextInput;
  stdout?: TextOutput;
  stderr?: TextOutput;
  /** Stops the run, which then fails with the signal's reason. */
  signal?: AbortSignal;
}

export interface RecordsOptions {
  /** What to read in place of files: text in the input format, or records as objects, maps or `DataRecord`s. */
  input?: TextInput | Iterable<object> | AsyncIterable<object>;
  /** Where `print` and `dump` write. By default, the process's standard output. */
  stdout?: TextOutput;
  /** Where notes and warnings go. By default, the process's standard error. */
  stderr?: TextOutput;
  /** Stops the run, which then fails with the signal's reason. */
  signal?: AbortSignal;
}

/** What `records` throws. Know it by `error.name === 'MillraceError'`. */
export type MillraceError = Error & { readonly name: 'MillraceError' } & (
    | { readonly kind: 'data'; readonly file: string; readonly line: number }
    | { readonly kind: 'system'; readonly code: string }
    | { readonly kind: 'usage' | 'program' | 'failure' | 'internal' }
  );

export interface FunctionDefinition {
  /** By default, the name of the export. */
  name?: string;
  summary: string;
  /** Their names, for help and to check calls. `digits?` is optional, and `...values` takes any number. */
  parameters?: readonly string[];
  call(...args: Value[]): unknown;
}

interface OptionTypes {
  boolean: boolean;
  string: string;
  integer: number;
  number: number;
  /** Names separated by commas. */
  fields: readonly string[];
}

export type VerbOption = {
  [Type in keyof OptionTypes]: {
    /** Its spellings, separated by spaces: `'-f --field'`. */
    flag: string;
    type: Type;
    help: string;
    default?: OptionTypes[Type];
    required?: boolean;
  };
}[keyof OptionTypes];

export type VerbOptions = { readonly [name: string]: VerbOption };

export type VerbOptionValues<Options extends VerbOptions> = {
  [Name in keyof Options]:
    | OptionTypes[Options[Name]['type']]
    | (Options[Name] extends { type: 'boolean' } | { required: true } | { default: unknown } ? never : undefined);
};

/** One use of a verb in a chain. */
export interface VerbStage {
  /** Takes each record. It cannot be async. */
  record(record: DataRecord): void;
  /** Runs after the last record. */
  end?(): void | Promise<void>;
}

export interface VerbDefinition<Options extends VerbOptions = VerbOptions> {
  /** By default, the name of the export. */
  name?: string;
  summary: string;
  options?: Options;
  /** Runs before the first record. `emit` passes on a copy of a record, an object or a map. */
  create(options: VerbOptionValues<Options>, emit: (record: object) => void): VerbStage | Promise<VerbStage>;
}
