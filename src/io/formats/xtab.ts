import type { Rec } from '../../record/record.ts';
import { textOf } from '../../values/format.ts';
import { inferValue } from '../../values/infer.ts';
import type { Output } from '../output.ts';
import type { Format, ReaderOptions, Writer, WriterOptions } from './format.ts';
import { paint, RowWriter, textStyle } from './row-writer.ts';
import { type StanzaFields, StanzaReader } from './stanza-reader.ts';
import { widthOf } from './width.ts';

function parseStanza(lines: string[], { pairSeparator }: ReaderOptions): StanzaFields {
  const keys: string[] = [];
  const values = lines.map((line) => {
    let at = line.indexOf(pairSeparator);
    if (at < 0) at = line.length;
    keys.push(line.slice(0, at));
    while (line.startsWith(pairSeparator, at)) at += pairSeparator.length;
    return inferValue(line.slice(at));
  });
  return { keys, values };
}

const widest = (widths: number[]): number => widths.reduce((a, b) => Math.max(a, b), 0);

function xtabWriter(options: WriterOptions, out: Output): Writer {
  const { fieldSeparator, pairSeparator, colors } = options;
  const rows = new RowWriter(
    out,
    textStyle(out, '', ',', (text) => text),
    options,
    (keys) => {
      const width = widest(keys.map(widthOf));
      // A longer separator cannot pad, so it stands once.
      const gap = (key: string): string =>
        pairSeparator.repeat(widthOf(pairSeparator) === 1 ? width - widthOf(key) + 1 : 1);
      return {
        before: keys.map((key, i) => (i === 0 ? '' : fieldSeparator) + paint(key, colors?.key) + gap(key)),
        after: keys.length > 0 ? fieldSeparator : '',
      };
    },
  );
  let hasWritten = false;
  return {
    push(record) {
      if (hasWritten) out.text(fieldSeparator);
      hasWritten = true;
      rows.write(options.xtabAlignRight ? withValuesAlignedRight(record) : record);
    },
    end() {},
    parallel: {
      save: () => String(hasWritten),
      restore(state) {
        hasWritten = state === 'true';
      },
    },
  };
}

function withValuesAlignedRight(record: Rec): Rec {
  const texts = record.values().map(textOf);
  const width = widest(texts.map(widthOf));
  return record.copy().replace(record.keys.map((key, i) => [key, ' '.repeat(width - widthOf(texts[i])) + texts[i]]));
}

export const xtab: Format = {
  summary: 'A line for each field, with its key and its value, and a blank line between records.',
  separators: { fieldSeparator: '\n', pairSeparator: ' ', recordSeparator: '\n\n' },

  reader(options, target) {
    const parse = (lines: string[]): StanzaFields => parseStanza(lines, options);
    return new StanzaReader(
      { terminator: options.fieldSeparator, isBlank: (line) => line === '', parse },
      options,
      target,
    );
  },

  writer: xtabWriter,
};
