import { Random } from '../../values/random.ts';

/**
 * Counts points in cells. A cell shows the series of one of its points, picked at random but alike on every run: going
 * by the majority would draw a border between series that in truth overlap.
 */
export class Grid {
  readonly totals: Int32Array;
  readonly owners: Uint8Array;
  private readonly random = new Random(1);

  constructor(cells: number) {
    this.totals = new Int32Array(cells);
    this.owners = new Uint8Array(cells);
  }

  readonly add = (cell: number, series: number): void => {
    if (this.random.below(++this.totals[cell]) === 0) this.owners[cell] = series;
  };
}
