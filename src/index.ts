// What `import ... from 'millrace'` gives. Every export is a promise to users; docs/library.md describes them.
import { recordsOf, statusOf } from './library/client.ts';
import type {
  DataRecord,
  FunctionDefinition,
  RecordsOptions,
  RunOptions,
  VerbDefinition,
  VerbOptions,
} from './support/api.ts';

export type {
  DataRecord,
  FunctionDefinition,
  MillraceError,
  RecordsOptions,
  RunOptions,
  Value,
  VerbDefinition,
} from './support/api.ts';

/** The records that come out of a chain. `args` are the words that would follow `mlr`. Throws `MillraceError`. */
export function records(args: readonly string[], options: RecordsOptions = {}): AsyncIterableIterator<DataRecord> {
  return recordsOf(args, options);
}

/** Does what `mlr` does with these words, messages included, and gives the exit status. */
export function run(args: readonly string[], options: RunOptions = {}): Promise<number> {
  return statusOf(args, options);
}

/** Describes a verb, for a module of `--js` to export. */
export function defineVerb<const Options extends VerbOptions = Record<never, never>>(
  definition: VerbDefinition<Options>,
): VerbDefinition<Options> {
  return definition;
}

/** Describes a function, for a module of `--js` to export. */
export function defineFunction(definition: FunctionDefinition): FunctionDefinition {
  return definition;
}
