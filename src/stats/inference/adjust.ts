import { rankingOf } from './ranks.ts';

/** Adjusts p-values for their number. */
export function adjusted(method: 'bonferroni' | 'holm' | 'bh', p: Float64Array): Float64Array {
  const n = p.length;
  if (method === 'bonferroni') return p.map((value) => Math.min(1, n * value));
  const { order } = rankingOf(p);
  const result = new Float64Array(n);
  if (method === 'holm') {
    for (let i = 0, most = 0; i < n; i++) {
      most = Math.max(most, (n - i) * p[order[i]]);
      result[order[i]] = Math.min(1, most);
    }
  } else {
    for (let i = n - 1, least = 1; i >= 0; i--) {
      least = Math.min(least, (n / (i + 1)) * p[order[i]]);
      result[order[i]] = least;
    }
  }
  return result;
}
