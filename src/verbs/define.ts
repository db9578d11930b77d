import type { RunContext } from '../io/context.ts';
import type { SortKey } from '../io/store/sort-key.ts';
import type { Groups } from '../record/groups.ts';
import type { RecordSink } from '../record/record.ts';
import type { Value } from '../values/value.ts';
import type { Options, OptionValues } from './options.ts';

/**
 * How a verb treats the stream, which decides how it may run.
 *
 * - `stateless`: what it makes of a record depends on that record alone (not on `NR`), it prints nothing, and it has
 *   no `end`. Threads can share it.
 * - `streaming`: it passes records on as they come, and remembers little.
 * - `summarizing`: it keeps something for each group or distinct value, and gives its results at the end.
 * - `holding`: it keeps records, or a value from each, in memory.
 * - `spilling`: it keeps records in a `RecordStore`.
 */
export type Flow = 'stateless' | 'streaming' | 'summarizing' | 'holding' | 'spilling';

/** Work by group that other threads can prepare: they find each record's group and values, and `add` sees them in order. */
export interface Aggregate<State = unknown> {
  groups: Groups<State>;
  fields: readonly string[];
  /** Takes one record's values of `fields`. The array is reused. */
  add(state: State, values: readonly Value[]): void;
}

/** What follows a stage in the chain, for one that passes records on while it waits. */
export interface Onward {
  /** Whether more records would make no difference to it. */
  isSatisfied(): boolean;
  /** Lets it catch up with the records that it has been given. */
  settle(): Promise<void>;
}

/** A verb at work in a chain. Stages are synchronous; only the hooks around the records may wait. */
export interface Stage extends RecordSink {
  /** Runs once for the whole run, before any stage starts, to report on the stage itself. */
  prepare?(): void | Promise<void>;
  /** Runs before the first record, on each thread that has the stage. Files are opened here, not in `create`, so that checking a chain has no effect. */
  start?(): void | Promise<void>;
  /** Runs between chunks, for a stage that waits on the outside world. */
  settle?(onward: Onward): void | Promise<void>;
  /** Runs after the last record. */
  end?(): void | Promise<void>;
  /** Makes the stage a source, so that no input is read. It pushes a few records, and returns false when it has no more. */
  produce?(): boolean;
  /** Whether more records would make no difference, so that reading can stop. */
  isSatisfied?(): boolean;
  /** Set when the stage writes records elsewhere, and so needs them all even if a later stage is satisfied. */
  needsAllRecords?: boolean;
  /** Set when the stage passes nothing on and prints a document, which an empty list of records must not follow. */
  printsOnly?: boolean;
  /** Overrides the verb's `flow`, for a verb that knows better once it is created. */
  flow?: Flow;
  /** Set on a stateless stage that reads `NR` or `FNR`. */
  usesRecordNumber?: boolean;
  /** Overrides the verb's `reads`, for a verb that knows better once it is created. */
  reads?: readonly string[];
  /** Set by `aggregating`. */
  aggregate?: Aggregate;
  /** Set when the stage passes on just its first so many records. */
  limit?: number;
  /** Set when the stage is a stable sort on these keys, with the records that lack one last. */
  sortKeys?: readonly SortKey[];
}

export interface Verb<Declared extends Options = Options> {
  name: string;
  /** The file of `--js` that it comes from, unless it is built in. */
  module?: string;
  summary: string;
  /** Whatever else a user needs to know. */
  details?: string;
  options: Declared;
  /** Command lines that run from the project's root. Tests run each, and the reference page shows its output. */
  examples: readonly string[];
  flow: Flow | ((options: OptionValues<Declared>) => Flow);
  /** The format to read when the verb starts a chain, and neither a flag nor `.mlrrc` names one. */
  inputFormat?(options: OptionValues<Declared>): string | undefined;
  /** The fields that it expects records to have. By default, those in the options that are marked `namesFields`. */
  reads?(options: OptionValues<Declared>): readonly string[] | undefined;
  /** Says what is wrong with a combination of options, if anything. */
  check?(options: OptionValues<Declared>): string | false | undefined;
  /** Whether the operands are taken. By default they always are. */
  takesOperands?(options: OptionValues<Declared>): boolean;
  create(options: OptionValues<Declared>, next: RecordSink, context: RunContext): Stage | Promise<Stage>;
}

export function defineVerb<Declared extends Options>(verb: Verb<Declared>): Verb {
  return verb as Verb;
}

export function fieldsReadBy(verb: Verb, values: Readonly<Record<string, unknown>>): readonly string[] {
  if (verb.reads) return verb.reads(values) ?? [];
  return Object.entries(verb.options).flatMap(
    ([key, { namesFields }]) => (namesFields && (values[key] as string | string[])) || [],
  );
}

/** A family's verbs by name. A verb's code is loaded when it is first used. */
export type VerbFamily = Readonly<Record<string, () => Promise<Readonly<Record<string, unknown>>>>>;
