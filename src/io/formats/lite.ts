import type { Separators } from '../options.ts';
import type { Format } from './format.ts';
import { verbatimStyle } from './line-writer.ts';
import { splitterFor } from './splitter.ts';
import { LITE_RULES, TableReader } from './table-reader.ts';
import { TableWriter } from './table-writer.ts';

function liteFormat(summary: string, separators: Partial<Separators>): Format {
  return {
    summary,
    separators,
    reader: async (options, target) => new TableReader(await splitterFor(options, 0), LITE_RULES, options, target),
    writer: (options, out) => new TableWriter('lite', options, out, verbatimStyle(out), (key) => key),
  };
}

export const csvLite = liteFormat('CSV with no quoting. A blank line starts a new table, with a new header.', {});
export const tsvLite = liteFormat('Like csvlite, with tabs and no escapes.', { fieldSeparator: '\t' });
export const asv = liteFormat('Like csvlite, with the ASCII unit and record separators.', {
  fieldSeparator: '\x1f',
  recordSeparator: '\x1e',
});
export const usv = liteFormat('Like csvlite, with the Unicode symbols for those two separators.', {
  fieldSeparator: '\u241f',
  recordSeparator: '\u241e',
});
