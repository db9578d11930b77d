import { UsageError } from '../../support/errors.ts';
import { didYouMean } from '../../support/suggest.ts';
import { DEFAULT_FORMAT, type Separators } from '../options.ts';
import type { Format } from './format.ts';

export interface FormatEntry {
  /** Its letter in `--c2p` and the like. */
  letter?: string;
  load(): Promise<Format>;
}

/** Each name gives the flags `--NAME`, `--iNAME` and `--oNAME`. A format's code is loaded when it is first used. */
export const FORMATS: Readonly<Record<string, FormatEntry>> = {
  csv: { letter: 'c', load: async () => (await import('./csv.ts')).csv },
  tsv: { letter: 't', load: async () => (await import('./tsv.ts')).tsv },
  json: { letter: 'j', load: async () => (await import('./json.ts')).json },
  jsonl: { letter: 'l', load: async () => (await import('./json.ts')).jsonLines },
  dkvp: { letter: 'd', load: async () => (await import('./dkvp.ts')).dkvp },
  nidx: { letter: 'n', load: async () => (await import('./nidx.ts')).nidx },
};

export function loadFormat(name = DEFAULT_FORMAT): Promise<Format> {
  if (Object.hasOwn(FORMATS, name)) return FORMATS[name].load();
  throw new UsageError(`there is no format "${name}".${didYouMean(name, Object.keys(FORMATS))}`);
}

export function withDefaults<Options extends Partial<Separators>>(
  options: Options,
  format: Format,
): Options & Separators {
  return {
    ...options,
    fieldSeparator: options.fieldSeparator ?? format.separators?.fieldSeparator ?? ',',
    pairSeparator: options.pairSeparator ?? format.separators?.pairSeparator ?? '=',
    recordSeparator: options.recordSeparator ?? format.separators?.recordSeparator ?? '\n',
  };
}
