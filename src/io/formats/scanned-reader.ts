import { NO_VALUES, Rec } from '../../record/record.ts';
import type { Shape } from '../../record/shape.ts';
import { Row, RowFlag, type Scan } from '../scanner/scanner.ts';
import type { Reader, ReaderOptions, ReadTarget, Resumable } from './format.ts';
import { withLineEnd } from './lines.ts';
import type { Splitter } from './splitter.ts';

/** A row that the splitter found. */
export interface ScannedRow {
  scan: Scan;
  /** Its offset in `scan.rows`. */
  row: number;
  /** Its offset in the chunk's cells. */
  base: number;
  cellCount: number;
  isBlank: boolean;
  start: number;
  end: number;
}

/** The reader of formats whose records are rows of cells. A subclass says what keys a row has. */
export abstract class ScannedReader implements Reader, Resumable {
  readonly parallel: Reader['parallel'];
  /** The shape of the next row, if it has `width` cells and the splitter flags nothing. */
  protected shape: Shape | undefined = undefined;
  protected width = -1;

  constructor(
    private readonly splitter: Splitter,
    protected readonly options: ReaderOptions,
    protected readonly target: ReadTarget,
  ) {
    const { findStart } = splitter;
    this.parallel = findStart && { findStart, save: () => this.save(), restore: (state) => this.restore(state) };
  }

  /** The shape of a row that is not like the one before, or `undefined` if it is no record. Owned slots are empty. */
  protected abstract shapeOf(row: ScannedRow): Shape | undefined;

  read(bytes: Buffer, isFinal: boolean): number {
    const scan = this.splitter.scan(bytes, isFinal);
    const { chunk, rows } = scan;
    const { target } = this;
    for (let row = 0, base = 0; row < rows.length; base = rows[row + Row.CellsEnd], row += Row.Size) {
      const cellCount = (rows[row + Row.CellsEnd] - base) >> 1;
      if (cellCount === this.width && rows[row + Row.Flags] === 0) {
        target.push(new Rec(this.shape, NO_VALUES, chunk, base, 0));
        continue;
      }
      const shape = this.unusual(bytes, scan, row, base, cellCount);
      if (shape === undefined) continue;
      target.push(new Rec(shape, shape.ownCount > 0 ? Array(shape.ownCount).fill('') : NO_VALUES, chunk, base, 0));
    }
    return scan.consumed;
  }

  private unusual(bytes: Buffer, scan: Scan, row: number, base: number, cellCount: number): Shape | undefined {
    const { rows, chunk } = scan;
    const flags = rows[row + Row.Flags];
    const start = row === 0 ? 0 : rows[row - Row.Size + Row.BytesEnd];
    const end = rows[row + Row.BytesEnd];
    if (flags & RowFlag.Comment) {
      this.target.comment(withLineEnd(bytes.subarray(start, end)));
      // The scanner compares the next row's keys with this row's, which has none.
      this.width = -1;
    } else if (flags & RowFlag.UnclosedQuote && !this.options.lazyQuotes) {
      this.target.badRow(start, end, 'a quote opens here and never closes; --lazy-quotes accepts that');
    } else if (flags & RowFlag.TextAfterQuote) {
      this.target.badRow(start, end, 'text follows a closing quote; --lazy-quotes accepts that');
    } else if (!(flags & RowFlag.Rule)) {
      const isBlank = cellCount === 0 || (cellCount === 1 && chunk.cells[base + 1] === start);
      return this.shapeOf({ scan, row, base, cellCount, isBlank, start, end });
    }
    return undefined;
  }

  save(): string {
    return '';
  }

  restore(_state: string): void {}
}
