import { inOrderOfAppearance, type Points, squaredDistance } from './kmeans.ts';

/** The method holds the cost of joining each pair, which for so many points takes 400 MB. */
export const MOST_WARD_POINTS = 10_000;

/** Each point's cluster when Ward's method has `k` left. Of equally cheap joins, that of the earliest points is made. */
export function ward({ count, dimensions, coordinates }: Points, k: number): Int32Array {
  const costs = new Float64Array((count * (count - 1)) / 2);
  const rowStarts = Int32Array.from({ length: count }, (_, i) => i * count - ((i + 1) * (i + 2)) / 2);
  const pair = (i: number, j: number): number => (i < j ? rowStarts[i] + j : rowStarts[j] + i);
  // Squaring the rounded distance, as R does, settles near ties as R settles them.
  for (let i = 0; i < count; i++)
    for (let j = i + 1; j < count; j++)
      costs[pair(i, j)] = Math.sqrt(squaredDistance(coordinates, i, coordinates, j, dimensions)) ** 2;

  /** A cluster goes by its first point. The others have size 0. */
  const sizes = new Int32Array(count).fill(1);
  const labels = Int32Array.from(sizes.keys());
  /** The later cluster that each is cheapest to join. */
  const partners = new Int32Array(count);
  const partnerCosts = new Float64Array(count);
  function findPartner(i: number): void {
    partnerCosts[i] = Number.POSITIVE_INFINITY;
    for (let j = i + 1; j < count; j++) {
      if (sizes[j] === 0 || costs[rowStarts[i] + j] >= partnerCosts[i]) continue;
      partners[i] = j;
      partnerCosts[i] = costs[rowStarts[i] + j];
    }
  }
  for (let i = 0; i < count; i++) findPartner(i);

  for (let left = count; left > k; left--) {
    let a = 0;
    for (let i = 1; i < count; i++) if (sizes[i] > 0 && partnerCosts[i] < partnerCosts[a]) a = i;
    const b = partners[a];
    for (let i = 0; i < count; i++) {
      if (sizes[i] === 0 || i === a || i === b) continue;
      const weighted = (sizes[a] + sizes[i]) * costs[pair(a, i)] + (sizes[b] + sizes[i]) * costs[pair(b, i)];
      costs[pair(a, i)] = (weighted - sizes[i] * costs[pair(a, b)]) / (sizes[a] + sizes[b] + sizes[i]);
    }
    sizes[a] += sizes[b];
    sizes[b] = 0;
    labels[b] = a;
    for (let i = 0; i < b; i++) if (sizes[i] > 0 && (partners[i] === a || partners[i] === b)) findPartner(i);
  }
  for (let i = 0; i < count; i++) labels[i] = labels[labels[i]];
  return inOrderOfAppearance(labels);
}
