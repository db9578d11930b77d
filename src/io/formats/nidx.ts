import { Shape } from '../../record/shape.ts';
import { UsageError } from '../../support/errors.ts';
import type { Format } from './format.ts';
import { keysForWidth } from './keys.ts';
import { lineWriter } from './line-writer.ts';
import { dialectOf, ScannedReader, type ScannedRow } from './scanned-reader.ts';

class PositionalReader extends ScannedReader {
  private readonly shapes: Shape[] = [];

  protected shapeOf({ cellCount }: ScannedRow): Shape {
    this.shapes[cellCount] ??= Shape.ofCells(keysForWidth([], cellCount));
    this.shape = this.shapes[cellCount];
    this.width = cellCount;
    return this.shape;
  }
}

export const nidx: Format = {
  summary: 'Values separated by spaces, with no header. The keys are 1, 2, 3 and so on.',
  separators: { fieldSeparator: ' ' },

  reader(options, target) {
    const dialect = dialectOf({ repeatSeparators: true, ...options }, 0);
    if (!dialect) throw new UsageError('separators must be one byte long.');
    return new PositionalReader(dialect, options, target);
  },

  writer: (options, out) => lineWriter(options, out, () => ''),
};
