import { CellKind, type Chunk, continuesNumber, END_MASK, KIND_SHIFT } from '../../record/chunk.ts';
import type { Rec } from '../../record/record.ts';
import { encodeJson, type JsonStyle, quoteJson } from '../../values/json-encode.ts';
import { settings } from '../../values/settings.ts';
import type { Value } from '../../values/value.ts';
import { type Output, specialBytes } from '../output.ts';
import type { Resumable, Writer, WriterOptions } from './format.ts';
import { type CellStyle, paint, RowWriter } from './row-writer.ts';

const QUOTE = 0x22;
const NEEDS_ESCAPE = specialBytes(`"\\${String.fromCharCode(...Array(0x20).keys())}`);

enum Looks {
  Text = 0,
  Number = 1,
  Unsure = 2,
}

/** Whether a plain cell is surely a string, or surely a number that JSON can spell the same way. */
function looksOf(bytes: Buffer, start: number, end: number): Looks {
  const first = bytes[start];
  if (first > 0x39 || first < 0x2b || start === end) return Looks.Text;
  const from = first === 0x2d ? start + 1 : start;
  let point = end;
  for (let at = from; at < end; at++) {
    const byte = bytes[at];
    if (byte >= 0x30 && byte <= 0x39) continue;
    if (byte !== 0x2e || point !== end) return continuesNumber(byte) ? Looks.Unsure : Looks.Text;
    point = at;
  }
  const hasWhole = point > from && point - from < 19 && (bytes[from] !== 0x30 || point === from + 1);
  return hasWhole && point !== end - 1 ? Looks.Number : Looks.Unsure;
}

class JsonCells implements CellStyle {
  private readonly isPlain: boolean;

  constructor(
    private readonly out: Output,
    private readonly style: JsonStyle,
  ) {
    this.isPlain = !settings.respellsNumbers && !settings.inference.none && !style.quoteAll && !style.paintValue;
  }

  copyableKinds(): number {
    return 0;
  }

  writeCell(chunk: Chunk, cell: number): void {
    const { out } = this;
    const start = chunk.cells[cell];
    const end = chunk.cells[cell + 1] & END_MASK;
    const kind = chunk.cells[cell + 1] >> KIND_SHIFT;
    const looks =
      kind === CellKind.Plain
        ? looksOf(chunk.bytes, start, end)
        : kind === CellKind.PlainString
          ? Looks.Text
          : Looks.Unsure;
    if (looks === Looks.Unsure || !this.isPlain) {
      this.writeValue(chunk.value(cell));
    } else if (looks === Looks.Number) {
      out.copy(chunk.view, start, end);
    } else {
      out.byte(QUOTE);
      out.copy(chunk.view, start, end);
      out.byte(QUOTE);
    }
  }

  writeValue(value: Value): void {
    const { out } = this;
    if (typeof value === 'number' && this.isPlain) {
      out.number(value);
      return;
    }
    if (typeof value === 'string' && this.isPlain) {
      out.byte(QUOTE);
      if (out.plainText(value, NEEDS_ESCAPE)) {
        out.byte(QUOTE);
        return;
      }
      out.length--;
    }
    out.text(encodeJson(value, this.style, '  '));
  }
}

export class JsonWriter implements Writer, Resumable {
  readonly parallel = this;
  private readonly first: RowWriter;
  private readonly later: RowWriter;
  private hasWritten = false;

  constructor(
    private readonly options: WriterOptions,
    private readonly out: Output,
    private readonly input: { hadArray: boolean },
  ) {
    const { jsonMultiline: multiline = false, jsonQuoteAll: quoteAll, jsonListWrap: isWrapped, colors } = options;
    const paintKey = (text: string): string => paint(text, colors?.key);
    const paintValue = colors && ((text: string): string => paint(text, colors.value));
    const cells = new JsonCells(out, { multiline, quoteAll, paintKey, paintValue });
    const [open, between, close] = multiline ? ['{\n  ', ',\n  ', '\n}'] : ['{', ', ', '}'];
    const rowsAfter = (lead: string): RowWriter =>
      new RowWriter(out, cells, {}, (keys) => ({
        before: keys.map((key, i) => `${i === 0 ? lead + open : between}${paintKey(quoteJson(key))}: `),
        after: (keys.length > 0 ? close : `${lead}{}`) + (isWrapped ? '' : '\n'),
      }));
    this.first = rowsAfter(isWrapped ? '[\n' : '');
    this.later = rowsAfter(isWrapped ? ',\n' : '');
  }

  push(record: Rec): void {
    (this.hasWritten ? this.later : this.first).write(record);
    this.hasWritten = true;
  }

  end(): void {
    if (!this.options.jsonListWrap) return;
    if (this.hasWritten) this.out.text('\n]\n');
    // As in Miller, no records make an empty array only if the input was an array.
    else if (this.input.hadArray) this.out.text('[\n]\n');
  }

  save(): string {
    return String(this.hasWritten);
  }

  restore(state: string): void {
    this.hasWritten = state === 'true';
  }
}
