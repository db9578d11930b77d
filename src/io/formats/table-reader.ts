import { END_MASK } from '../../record/chunk.ts';
import type { Shape } from '../../record/shape.ts';
import { spellingOf } from '../../values/format.ts';
import { decodeText } from '../../values/text.ts';
import { Syntax } from '../scanner/scanner.ts';
import { keysForWidth, shapeOfRow } from './keys.ts';
import { ScannedReader, type ScannedRow } from './scanned-reader.ts';

/** Reads CSV and TSV: a header, then rows of its width. */
export class TableReader extends ScannedReader {
  private header: string[] | undefined = undefined;

  protected shapeOf(row: ScannedRow): Shape | undefined {
    const { cellCount, base, start, end } = row;
    const { cells } = row.scan.chunk;
    const isBlank = cellCount === 0 || (cellCount === 1 && cells[base + 1] === start);
    if (isBlank && this.header?.length !== 1) return undefined;
    if (this.header === undefined) {
      this.header = this.options.implicitHeader ? keysForWidth([], cellCount) : this.headerOf(row);
      if (!this.options.implicitHeader) return undefined;
    }
    const { length } = this.header;
    if (cellCount !== length && !this.options.allowRagged) {
      const counts = `${cellCount} field${cellCount === 1 ? '' : 's'}, but the header has ${length}`;
      this.target.badRow(start, end, `this row has ${counts}; --allow-ragged-csv-input accepts that`);
      return undefined;
    }
    if (cellCount !== this.width) this.shape = shapeOfRow(keysForWidth(this.header, cellCount), !this.options.noDedupe);
    // A blank line has one cell too, and must come here again.
    this.width = cellCount > 1 || length === 1 ? cellCount : -1;
    return this.shape;
  }

  private headerOf({ scan: { chunk }, base, cellCount }: ScannedRow): string[] {
    return Array.from({ length: cellCount }, (_, i) => {
      const cell = base + 2 * i;
      const text = decodeText(chunk.bytes, chunk.cells[cell], chunk.cells[cell + 1] & END_MASK);
      // As in Miller, escapes in a TSV header stay as they are.
      return this.dialect.syntax & Syntax.Quotes && text.includes('"') ? spellingOf(chunk.value(cell)) : text;
    });
  }

  override save(): string {
    return JSON.stringify(this.header ?? null);
  }

  override restore(state: string): void {
    this.header = JSON.parse(state) ?? undefined;
    this.width = -1;
  }
}
