import { sumOf } from './vectors.ts';

// The exact distributions of rank statistics without ties. Each is a list of the ways to reach each value from 0 up.

/** The chance of a value no more than `value`. */
export function shareUpTo(ways: Float64Array, value: number): number {
  return sumOf(ways.subarray(0, value + 1)) / sumOf(ways);
}

export function shareFrom(ways: Float64Array, value: number): number {
  return sumOf(ways.subarray(value)) / sumOf(ways);
}

/** The least value whose lower tail reaches `share`. */
export function valueAtShare(ways: Float64Array, share: number): number {
  const wanted = (share - 10 * Number.EPSILON) * sumOf(ways);
  let reached = 0;
  return ways.findIndex((count) => {
    reached += count;
    return reached >= wanted;
  });
}

/** Wilcoxon's V: the sum of a subset of the ranks 1 to `n`. */
export function signedRankWays(n: number): Float64Array {
  const ways = new Float64Array((n * (n + 1)) / 2 + 1);
  ways[0] = 1;
  for (let rank = 1; rank <= n; rank++)
    for (let sum = ways.length - 1; sum >= rank; sum--) ways[sum] += ways[sum - rank];
  return ways;
}

/** Mann and Whitney's U: the partitions into at most `m` parts, none larger than `n`. */
export function rankSumWays(m: number, n: number): Float64Array {
  const byParts = Array.from({ length: m + 1 }, (_, parts) => new Float64Array(parts * n + 1).fill(1, 0, 1));
  for (let largest = 1; largest <= n; largest++) {
    for (let parts = 1; parts <= m; parts++) {
      for (let sum = largest; sum <= parts * largest; sum++) byParts[parts][sum] += byParts[parts - 1][sum - largest];
    }
  }
  return byParts[m];
}

/** Kendall's count of concordant pairs: the inversions of a permutation. */
export function inversionWays(n: number): Float64Array {
  let ways = Float64Array.of(1);
  for (let size = 2; size <= n; size++) {
    const longer = new Float64Array(ways.length + size - 1);
    for (let i = 0; i < ways.length; i++) for (let added = 0; added < size; added++) longer[i + added] += ways[i];
    ways = longer;
  }
  return ways;
}

/** Spearman's S: the sum of squared differences between two rankings. It takes time and space of order 2^n. */
export function squaredDifferenceWays(n: number): Float64Array {
  const most = (n ** 3 - n) / 3;
  const byRanksUsed = Array.from({ length: 2 ** n }, () => new Float64Array(most + 1));
  byRanksUsed[0][0] = 1;
  for (const [used, ways] of byRanksUsed.entries()) {
    const position = used.toString(2).replaceAll('0', '').length;
    for (let rank = 0; rank < n; rank++) {
      if (used & (1 << rank)) continue;
      const [target, square] = [byRanksUsed[used | (1 << rank)], (rank - position) ** 2];
      for (let sum = square; sum <= most; sum++) target[sum] += ways[sum - square];
    }
  }
  return byRanksUsed[2 ** n - 1];
}
