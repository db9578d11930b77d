import { NO_VALUES, Rec } from '../../record/record.ts';
import type { Shape } from '../../record/shape.ts';
import { encodeText } from '../../values/text.ts';
import { type Dialect, LONGEST_COMMENT_PREFIX, Row, RowFlag, type Scan, Syntax, scanner } from '../scanner/scanner.ts';
import type { Reader, ReaderOptions, ReadTarget, Resumable } from './format.ts';

const LF = 0x0a;
const CR = 0x0d;
const QUOTE = 0x22;

/** How the scanner should split this input; `undefined` if it cannot, as when a separator is longer than a byte. */
export function dialectOf(options: ReaderOptions, syntax: number): Dialect | undefined {
  const terminator = options.recordSeparator === '\r\n' ? '\n' : options.recordSeparator;
  const pairSeparator = syntax & Syntax.Pairs ? options.pairSeparator : options.fieldSeparator;
  const bytes = [options.fieldSeparator, pairSeparator, terminator].map(encodeText);
  const commentPrefix = encodeText(options.comments?.prefix ?? '');
  if (bytes.some(({ length }) => length !== 1) || commentPrefix.length > LONGEST_COMMENT_PREFIX) return undefined;
  return {
    syntax: syntax | (options.repeatSeparators ? Syntax.Repeats : 0),
    separator: bytes[0][0],
    pairSeparator: bytes[1][0],
    terminator: bytes[2][0],
    commentPrefix,
  };
}

/** A row that the scanner found. */
export interface ScannedRow {
  scan: Scan;
  /** Its offset in `scan.rows`. */
  row: number;
  /** Its offset in the chunk's cells. */
  base: number;
  cellCount: number;
  start: number;
  end: number;
}

/** The reader of formats that the scanner splits. A subclass says what keys a row has. */
export abstract class ScannedReader implements Reader, Resumable {
  readonly parallel = this;
  /** The shape of the next row, if it has `width` cells and the scanner flags nothing. */
  protected shape: Shape | undefined = undefined;
  protected width = -1;

  constructor(
    protected readonly dialect: Dialect,
    protected readonly options: ReaderOptions,
    protected readonly target: ReadTarget,
  ) {}

  /** The shape of a row that is not like the one before, or `undefined` if it is no record. */
  protected abstract shapeOf(row: ScannedRow): Shape | undefined;

  read(bytes: Buffer, isFinal: boolean): number {
    const scan = scanner().delimited(bytes, isFinal, this.dialect);
    const { chunk, rows } = scan;
    const { target } = this;
    for (let row = 0, base = 0; row < rows.length; base = rows[row + Row.CellsEnd], row += Row.Size) {
      const cellCount = (rows[row + Row.CellsEnd] - base) >> 1;
      const isUsual = cellCount === this.width && rows[row + Row.Flags] === 0;
      const shape = isUsual ? this.shape : this.unusual(scan, row, base, cellCount);
      if (shape !== undefined) target.push(new Rec(shape, NO_VALUES, chunk, base, 0));
    }
    return scan.consumed;
  }

  private unusual(scan: Scan, row: number, base: number, cellCount: number): Shape | undefined {
    const { rows, chunk } = scan;
    const flags = rows[row + Row.Flags];
    const start = row === 0 ? 0 : rows[row - Row.Size + Row.BytesEnd];
    const end = rows[row + Row.BytesEnd];
    if (flags & RowFlag.Comment) {
      const line = chunk.bytes.subarray(start, end);
      this.target.comment(line.at(-1) === LF ? line : Buffer.concat([line, Buffer.of(LF)]));
      // The scanner compares the next row's keys with this row's, which has none.
      this.width = -1;
    } else if (flags & RowFlag.UnclosedQuote && !this.options.lazyQuotes) {
      this.target.badRow(start, end, 'a quote opens here and never closes; --lazy-quotes accepts that');
    } else if (flags & RowFlag.TextAfterQuote) {
      this.target.badRow(start, end, 'text follows a closing quote; --lazy-quotes accepts that');
    } else {
      return this.shapeOf({ scan, row, base, cellCount, start, end });
    }
    return undefined;
  }

  save(): string {
    return '';
  }

  restore(_state: string): void {}

  findStart(bytes: Buffer): number {
    const { terminator, separator, syntax } = this.dialect;
    const start = bytes.indexOf(terminator) + 1;
    if (start === 0 || !(syntax & Syntax.Quotes)) return start || -1;
    // That line end may lie inside quotes. The first quote that can only open a cell, or only close one, settles it.
    const isEdge = (byte: number): boolean => byte === separator || byte === terminator || byte === CR;
    let isInside = false;
    for (let at = bytes.indexOf(QUOTE, start); at >= 0; at = bytes.indexOf(QUOTE, at + 1)) {
      const [before, after] = [bytes[at - 1], bytes[at + 1]];
      if (before !== QUOTE && after !== QUOTE && isEdge(before) !== isEdge(after)) {
        isInside = isInside !== isEdge(after);
        return isInside ? endOfQuotedRow(bytes, start, terminator) : start;
      }
      isInside = !isInside;
    }
    return start;
  }
}

/** Where the row ends that is inside quotes at `from`, or -1. */
function endOfQuotedRow(bytes: Buffer, from: number, terminator: number): number {
  for (let at = from, isInside = true; at < bytes.length; at++) {
    if (bytes[at] === QUOTE) isInside = !isInside;
    else if (bytes[at] === terminator && !isInside) return at + 1;
  }
  return -1;
}
