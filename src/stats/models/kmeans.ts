import { Random } from '../../values/random.ts';

/** Points of `dimensions` coordinates each, one after another. */
export interface Points {
  count: number;
  dimensions: number;
  coordinates: Float64Array;
}

interface Partition {
  /** Each point's cluster, from 0. */
  labels: Int32Array;
  isSettled: boolean;
}

/** With more points than this, the starts compete on a sample, and only the winner sees them all. */
const SAMPLE_SIZE = 10_000;
export const MOST_PASSES = 300;

export function pointsOf(columns: readonly Float64Array[]): Points {
  const [count, dimensions] = [columns[0].length, columns.length];
  const coordinates = new Float64Array(count * dimensions);
  for (const [d, column] of columns.entries())
    for (let i = 0; i < count; i++) coordinates[i * dimensions + d] = column[i];
  return { count, dimensions, coordinates };
}

export function squaredDistance(a: Float64Array, i: number, b: Float64Array, j: number, dimensions: number): number {
  let sum = 0;
  for (let d = 0; d < dimensions; d++) {
    const gap = a[i * dimensions + d] - b[j * dimensions + d];
    sum += gap * gap;
  }
  return sum;
}

/** The size, the centre and the sum of squared distances from the centre of each cluster. */
export function describeClusters({ count, dimensions, coordinates }: Points, labels: Int32Array, k: number) {
  const [sizes, centers, squares] = [new Int32Array(k), new Float64Array(k * dimensions), new Float64Array(k)];
  for (let i = 0; i < count; i++) {
    sizes[labels[i]]++;
    for (let d = 0; d < dimensions; d++) centers[labels[i] * dimensions + d] += coordinates[i * dimensions + d];
  }
  for (let at = 0; at < centers.length; at++) centers[at] /= sizes[Math.floor(at / dimensions)] || 1;
  for (let i = 0; i < count; i++) squares[labels[i]] += squaredDistance(coordinates, i, centers, labels[i], dimensions);
  return { sizes, centers, squares };
}

/** Numbers the clusters in order of first appearance. */
export function inOrderOfAppearance(labels: Int32Array): Int32Array {
  const numbers = new Map<number, number>();
  return labels.map((label) => numbers.get(label) ?? numbers.set(label, numbers.size).size - 1);
}

/** Chooses `k` of the points by k-means++, or gives `undefined` if fewer are distinct. */
function seedCenters({ count, dimensions, coordinates }: Points, k: number, random: Random): Float64Array | undefined {
  const centers = new Float64Array(k * dimensions);
  const nearest = new Float64Array(count).fill(Number.POSITIVE_INFINITY);
  let chosen = random.below(count);
  for (let center = 0; ; center++) {
    centers.set(coordinates.subarray(chosen * dimensions, (chosen + 1) * dimensions), center * dimensions);
    if (center === k - 1) return centers;
    let total = 0;
    for (let i = 0; i < count; i++) {
      nearest[i] = Math.min(nearest[i], squaredDistance(coordinates, i, centers, center, dimensions));
      total += nearest[i];
    }
    if (total === 0) return undefined;
    for (let i = 0, rest = random.fraction() * total; i < count && rest >= 0; rest -= nearest[i++])
      if (nearest[i] > 0) chosen = i;
  }
}

function nearestCenters({ count, dimensions, coordinates }: Points, centers: Float64Array, k: number): Int32Array {
  const labels = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    let least = Number.POSITIVE_INFINITY;
    for (let center = 0; center < k; center++) {
      const distance = squaredDistance(coordinates, i, centers, center, dimensions);
      if (distance >= least) continue;
      least = distance;
      labels[i] = center;
    }
  }
  return labels;
}

/** Hartigan's method: moves one point at a time to wherever that lowers the sum of squares most. */
function settle(points: Points, start: Float64Array, k: number): Partition {
  const { count, dimensions, coordinates } = points;
  const labels = nearestCenters(points, start, k);
  const { sizes, centers } = describeClusters(points, labels, k);
  for (let pass = 0; pass < MOST_PASSES; pass++) {
    let isSettled = true;
    for (let i = 0; i < count; i++) {
      const from = labels[i];
      if (sizes[from] === 1) continue;
      // The margin keeps rounding from passing a point back and forth between two equally good clusters.
      let least = (squaredDistance(coordinates, i, centers, from, dimensions) * sizes[from]) / (sizes[from] - 1 + 1e-9);
      let to = from;
      for (let center = 0; center < k; center++) {
        if (center === from) continue;
        const cost =
          (squaredDistance(coordinates, i, centers, center, dimensions) * sizes[center]) / (sizes[center] + 1);
        if (cost >= least) continue;
        least = cost;
        to = center;
      }
      if (to === from) continue;
      isSettled = false;
      labels[i] = to;
      sizes[from]--;
      sizes[to]++;
      for (let d = 0; d < dimensions; d++) {
        const x = coordinates[i * dimensions + d];
        centers[from * dimensions + d] -= (x - centers[from * dimensions + d]) / sizes[from];
        centers[to * dimensions + d] += (x - centers[to * dimensions + d]) / sizes[to];
      }
    }
    if (isSettled) return { labels, isSettled };
  }
  return { labels, isSettled: false };
}

function sampleOf({ count, dimensions, coordinates }: Points, random: Random): Points {
  const drawn = new Float64Array(SAMPLE_SIZE * dimensions);
  for (let i = 0; i < SAMPLE_SIZE; i++) {
    const from = random.below(count) * dimensions;
    drawn.set(coordinates.subarray(from, from + dimensions), i * dimensions);
  }
  return { count: SAMPLE_SIZE, dimensions, coordinates: drawn };
}

function bestStart(points: Points, k: number, starts: number, random: Random) {
  let best: (Partition & { centers: Float64Array; total: number }) | undefined;
  for (let start = 0; start < starts; start++) {
    const seeds = seedCenters(points, k, random);
    if (seeds === undefined) return undefined;
    const partition = settle(points, seeds, k);
    const { centers, squares } = describeClusters(points, partition.labels, k);
    const total = squares.reduce((sum, square) => sum + square);
    if (best === undefined || total < best.total) best = { ...partition, centers, total };
  }
  return best;
}

/** The best of `starts` tries, the same on every run. Gives `undefined` if fewer than `k` points are distinct. */
export function kmeans(points: Points, k: number, starts: number): Partition | undefined {
  const random = new Random(1);
  const trial = points.count > SAMPLE_SIZE ? bestStart(sampleOf(points, random), k, starts, random) : undefined;
  const found = trial ? settle(points, trial.centers, k) : bestStart(points, k, starts, random);
  return found && { labels: inOrderOfAppearance(found.labels), isSettled: found.isSettled };
}
