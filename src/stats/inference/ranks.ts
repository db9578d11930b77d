export interface Ranking {
  /** From 1, with tied values sharing the mean of their ranks. */
  ranks: Float64Array;
  /** The positions of the values in ascending order. */
  order: Int32Array;
  /** For each value, how many are less. */
  below: Int32Array;
  /** The size of each set of two or more equal values. */
  ties: number[];
}

function countBelow(sorted: Float64Array, value: number): number {
  let low = 0;
  for (let high = sorted.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** Sorts the bare numbers and then looks each up, which is several times quicker than a sort with a comparator. */
export function rankingOf(values: Float64Array): Ranking {
  const sorted = values.toSorted();
  const [below, order, equal] = [0, 0, 0].map(() => new Int32Array(values.length));
  for (let i = 0; i < values.length; i++) {
    const place = countBelow(sorted, values[i]);
    below[i] = place;
    order[place + equal[place]++] = i;
  }
  const ranks = values.map((_, i) => below[i] + (equal[below[i]] + 1) / 2);
  return { ranks, order, below, ties: Array.from(equal.filter((count) => count > 1)) };
}
