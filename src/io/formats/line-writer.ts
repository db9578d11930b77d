import type { Output } from '../output.ts';
import type { Writer, WriterOptions } from './format.ts';
import { RowWriter, textStyle } from './row-writer.ts';

/** Writes each record as one line of unescaped values, each after the text that `label` makes of its key. */
export function lineWriter(options: WriterOptions, out: Output, label: (key: string) => string): Writer {
  const style = textStyle(out, '', ',', (text) => text);
  const rows = new RowWriter(out, style, options, (keys) => ({
    before: keys.map((key, i) => (i === 0 ? '' : options.fieldSeparator) + label(key)),
    after: options.recordSeparator,
  }));
  return { push: (record) => rows.write(record), end() {}, parallel: { save: () => '', restore() {} } };
}
