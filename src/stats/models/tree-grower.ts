import { type BinnedRows, MISSING_BIN } from './bins.ts';
import type { Split, Tree } from './forest.ts';

export interface TreeSettings {
  depth: number;
  /** The fewest rows that a leaf may have. */
  minLeaf: number;
  /** What each leaf's value is multiplied by. */
  rate: number;
}

interface Sums {
  gradient: number;
  hessian: number;
  count: number;
}

interface Candidate {
  predictor: number;
  gain: number;
  /** The bins that go left, apart from that of missing values. */
  bins: number[];
  missing: Split['missing'];
  left: Sums;
}

/** A histogram holds the three `Sums` for each bin of each predictor. */
const BIN_SIZE = 3;
const PREDICTOR_SIZE = (MISSING_BIN + 1) * BIN_SIZE;
/** The L2 penalty on leaf values, which keeps them finite where a class is already certain. */
const PENALTY = 1;
/** Pulls rare levels of text towards the middle of the order in which levels are split. */
const LEVEL_PENALTY = 10;

const merit = (gradient: number, hessian: number): number => (gradient * gradient) / (hessian + PENALTY);

/** Grows trees on one set of rows, each to take a Newton step from `gradients` and `hessians`. */
export class TreeGrower {
  readonly gradients: Float64Array;
  readonly hessians: Float64Array;
  /** What the latest tree gives for each row. */
  readonly steps: Float64Array;
  /** Row numbers, arranged so that those of each node are together. */
  private readonly rows: Int32Array;
  private readonly scratch: Int32Array;
  private readonly spareHistograms: Float64Array[] = [];

  constructor(
    private readonly data: BinnedRows,
    private readonly settings: TreeSettings,
  ) {
    const count = data.bins.length / data.edges.length;
    this.gradients = new Float64Array(count);
    this.hessians = new Float64Array(count);
    this.steps = new Float64Array(count);
    this.rows = new Int32Array(count);
    this.scratch = new Int32Array(count);
  }

  grow(): Tree {
    const { rows, gradients, hessians } = this;
    const sums: Sums = { gradient: 0, hessian: 0, count: rows.length };
    for (let row = 0; row < rows.length; row++) {
      rows[row] = row;
      sums.gradient += gradients[row];
      sums.hessian += hessians[row];
    }
    const tree: Tree = [];
    this.addNode(tree, 0, sums, this.histogramOf(0, rows.length), this.settings.depth);
    return tree;
  }

  /** Adds the node for the rows from `start`, and gives its position. With no histogram it is a leaf. */
  private addNode(tree: Tree, start: number, sums: Sums, histogram: Float64Array | undefined, depth: number): number {
    const end = start + sums.count;
    const best = histogram && this.bestSplit(histogram, sums);
    if (histogram === undefined || best === undefined) {
      if (histogram) this.spareHistograms.push(histogram);
      const value = (-this.settings.rate * sums.gradient) / (sums.hessian + PENALTY);
      for (let i = start; i < end; i++) this.steps[this.rows[i]] = value;
      return tree.push(value) - 1;
    }

    const { predictor, bins, missing, gain, left } = best;
    const edges = this.data.edges[predictor];
    const rule = edges ? { threshold: edges[bins[bins.length - 1]] } : { levels: bins.toSorted((a, b) => a - b) };
    const split: Split = { predictor, ...rule, missing, left: 0, right: 0, gain };
    const position = tree.push(split) - 1;
    const middle = start + left.count;
    const right = {
      gradient: sums.gradient - left.gradient,
      hessian: sums.hessian - left.hessian,
      count: end - middle,
    };
    this.partition(start, end, best);

    let halves: Float64Array[] = [];
    if (depth > 1) {
      // Only the smaller side is counted; the other is what remains of the parent.
      const isLeftSmaller = left.count < right.count;
      const smaller = isLeftSmaller ? this.histogramOf(start, middle) : this.histogramOf(middle, end);
      for (let i = 0; i < histogram.length; i++) histogram[i] -= smaller[i];
      halves = isLeftSmaller ? [smaller, histogram] : [histogram, smaller];
    } else {
      this.spareHistograms.push(histogram);
    }
    split.left = this.addNode(tree, start, left, halves.at(0), depth - 1);
    split.right = this.addNode(tree, middle, right, halves.at(1), depth - 1);
    return position;
  }

  private histogramOf(start: number, end: number): Float64Array {
    const { rows, gradients, hessians } = this;
    const { bins, edges } = this.data;
    const width = edges.length;
    const histogram = this.spareHistograms.pop()?.fill(0) ?? new Float64Array(width * PREDICTOR_SIZE);
    for (let i = start; i < end; i++) {
      const row = rows[i];
      const gradient = gradients[row];
      const hessian = hessians[row];
      for (let predictor = 0; predictor < width; predictor++) {
        const at = predictor * PREDICTOR_SIZE + bins[row * width + predictor] * BIN_SIZE;
        histogram[at] += gradient;
        histogram[at + 1] += hessian;
        histogram[at + 2]++;
      }
    }
    return histogram;
  }

  private bestSplit(histogram: Float64Array, sums: Sums): Candidate | undefined {
    if (sums.count < 2 * this.settings.minLeaf) return undefined;
    let best: Candidate | undefined;
    for (let predictor = 0; predictor < this.data.edges.length; predictor++) {
      const own = histogram.subarray(predictor * PREDICTOR_SIZE, (predictor + 1) * PREDICTOR_SIZE);
      const order: number[] = [];
      for (let bin = 0; bin < MISSING_BIN; bin++) if (own[bin * BIN_SIZE + 2] > 0) order.push(bin);
      if (this.data.edges[predictor] === undefined) {
        const pull = (bin: number): number => own[bin * BIN_SIZE] / (own[bin * BIN_SIZE + 1] + LEVEL_PENALTY);
        order.sort((a, b) => pull(a) - pull(b));
      }
      best = this.bestCut(predictor, own, order, sums, best?.gain ?? 0) ?? best;
    }
    return best;
  }

  /** The best place to cut `order`, the bins in use, if it gains more than `toBeat`. */
  private bestCut(
    predictor: number,
    own: Float64Array,
    order: number[],
    all: Sums,
    toBeat: number,
  ): Candidate | undefined {
    const { minLeaf } = this.settings;
    const before = merit(all.gradient, all.hessian);
    const missingAt = MISSING_BIN * BIN_SIZE;
    const hasMissing = own[missingAt + 2] > 0;
    let best: Omit<Candidate, 'bins'> | undefined;
    let [bestGain, bestLength] = [toBeat, 0];
    for (let missingLeft = 0; missingLeft <= Number(hasMissing); missingLeft++) {
      let gradient = missingLeft * own[missingAt];
      let hessian = missingLeft * own[missingAt + 1];
      let count = missingLeft * own[missingAt + 2];
      for (let i = 0; i < order.length; i++) {
        const at = order[i] * BIN_SIZE;
        gradient += own[at];
        hessian += own[at + 1];
        count += own[at + 2];
        if (count < minLeaf || all.count - count < minLeaf) continue;
        const gain = merit(gradient, hessian) + merit(all.gradient - gradient, all.hessian - hessian) - before;
        if (!(gain > bestGain)) continue;
        // Where training saw no missing value, one follows the majority.
        const isLeft = hasMissing ? missingLeft === 1 : 2 * count >= all.count;
        best = { predictor, gain, missing: isLeft ? 'left' : 'right', left: { gradient, hessian, count } };
        bestGain = gain;
        bestLength = i + 1;
      }
    }
    return best && { ...best, bins: order.slice(0, bestLength) };
  }

  private partition(start: number, end: number, { predictor, bins: leftBins, missing }: Candidate): void {
    const { rows, scratch } = this;
    const { bins, edges } = this.data;
    const goesLeft = new Uint8Array(MISSING_BIN + 1);
    for (const bin of leftBins) goesLeft[bin] = 1;
    goesLeft[MISSING_BIN] = Number(missing === 'left');
    let left = start;
    let right = 0;
    // Each row is written to both sides, since a branch here would be mispredicted half the time.
    for (let i = start; i < end; i++) {
      const row = rows[i];
      const isLeft = goesLeft[bins[row * edges.length + predictor]];
      rows[left] = row;
      scratch[right] = row;
      left += isLeft;
      right += 1 - isLeft;
    }
    rows.set(scratch.subarray(0, right), left);
  }
}
