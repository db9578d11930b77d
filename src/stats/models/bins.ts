/** A predictor's values fall in the bins below this one, which is for those that are missing. */
export const MISSING_BIN = 255;

/** A predictor's value in each row, with NaN for none. Text is the position of its level, below `MISSING_BIN`. */
export interface Column {
  values: Float64Array;
  isText: boolean;
}

export interface BinnedRows {
  /** The bin of each predictor, row after row. */
  bins: Uint8Array;
  /** For each numeric predictor, the greatest value of each bin. */
  edges: (number[] | undefined)[];
}

/** A bin for each distinct value if there are few enough, and otherwise bins of about equal counts. */
function edgesOf(values: Float64Array): number[] {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort();
  let distinct = sorted.reduce((count, value, i) => (value === sorted[i - 1] ? count : count + 1), 0);
  const edges: number[] = [];
  for (let i = 1, start = 0; i < sorted.length; i++) {
    if (sorted[i] === sorted[i - 1]) continue;
    const binsLeft = MISSING_BIN - edges.length;
    if (distinct-- > binsLeft && i - start < (sorted.length - start) / binsLeft) continue;
    const middle = sorted[i - 1] / 2 + sorted[i] / 2;
    edges.push(middle < sorted[i] ? middle : sorted[i - 1]);
    start = i;
  }
  return [...edges, Number.MAX_VALUE];
}

function binOf(value: number, edges: readonly number[]): number {
  let low = 0;
  for (let high = edges.length - 1; low < high; ) {
    const middle = (low + high) >>> 1;
    if (value <= edges[middle]) high = middle;
    else low = middle + 1;
  }
  return low;
}

export function binned(columns: readonly Column[]): BinnedRows {
  const bins = new Uint8Array(columns.length * columns[0].values.length);
  const edges = columns.map(({ values, isText }, predictor) => {
    const own = isText ? undefined : edgesOf(values);
    for (let row = 0; row < values.length; row++) {
      const value = values[row];
      bins[row * columns.length + predictor] = Number.isNaN(value) ? MISSING_BIN : own ? binOf(value, own) : value;
    }
    return own;
  });
  return { bins, edges };
}
