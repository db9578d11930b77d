/** Sends a row to one of two later nodes of its tree. */
export interface Split {
  predictor: number;
  /** For a number: those up to this go left. */
  threshold?: number;
  /** For text: the positions, among the predictor's levels, of those that go left. */
  levels?: number[];
  missing: 'left' | 'right';
  left: number;
  right: number;
  /** How much the split lowered the loss. */
  gain: number;
}

/** A number is a leaf, and is added to the score. */
type TreeNode = Split | number;
/** The root comes first. */
export type Tree = TreeNode[];

/** There is one score for regression or two classes, and otherwise one for each class. */
export interface Forest {
  base: number[];
  /** Tree `i` adds to score `i % base.length`. */
  trees: Tree[];
}

export const scoreCount = (classCount: number): number => (classCount > 2 ? classCount : 1);

/** Turns the scores that start at `from` into a probability for each class, in `into`. */
export function toProbabilities(scores: Float64Array, from: number, into: Float64Array): void {
  if (into.length === 2) {
    into[0] = 1 / (1 + Math.exp(scores[from]));
    into[1] = 1 / (1 + Math.exp(-scores[from]));
    return;
  }
  let [greatest, total] = [scores[from], 0];
  for (let i = 1; i < into.length; i++) greatest = Math.max(greatest, scores[from + i]);
  for (let i = 0; i < into.length; i++) {
    into[i] = Math.exp(scores[from + i] - greatest);
    total += into[i];
  }
  for (let i = 0; i < into.length; i++) into[i] /= total;
}

export function likeliest(probabilities: Float64Array): number {
  let best = 0;
  for (let i = 1; i < probabilities.length; i++) if (probabilities[i] > probabilities[best]) best = i;
  return best;
}

/**
 * Makes the function that scores a row, in which text is the position of its level and a missing value is NaN. The
 * array that it gives is reused.
 */
export function scorer({ base, trees }: Forest): (row: Float64Array) => Float64Array {
  const count = trees.reduce((sum, tree) => sum + tree.length, 0);
  const predictors = new Int32Array(count).fill(-1);
  /** A leaf's value or a split's threshold. */
  const numbers = new Float64Array(count);
  const [lefts, rights, missings] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
  const levelSets: (Set<number> | undefined)[] = new Array(count).fill(undefined);
  let next = 0;
  const roots = trees.map((tree) => {
    const root = next;
    for (const node of tree) {
      const at = next++;
      numbers[at] = typeof node === 'number' ? node : (node.threshold ?? 0);
      if (typeof node === 'number') continue;
      predictors[at] = node.predictor;
      [lefts[at], rights[at], missings[at]] = [root + node.left, root + node.right, root + node[node.missing]];
      levelSets[at] = node.levels && new Set(node.levels);
    }
    return root;
  });

  const scores = new Float64Array(base.length);
  return (row) => {
    scores.set(base);
    for (let tree = 0; tree < roots.length; tree++) {
      let at = roots[tree];
      while (predictors[at] >= 0) {
        const value = row[predictors[at]];
        const levels = levelSets[at];
        if (Number.isNaN(value)) at = missings[at];
        else at = (levels === undefined ? value <= numbers[at] : levels.has(value)) ? lefts[at] : rights[at];
      }
      scores[tree % scores.length] += numbers[at];
    }
    return scores;
  };
}

/** For each predictor, how many splits use it and how much they gain. */
export function importanceIn({ trees }: Forest, predictorCount: number): { gain: number; splits: number }[] {
  const totals = Array.from({ length: predictorCount }, () => ({ gain: 0, splits: 0 }));
  for (const node of trees.flat()) {
    if (typeof node === 'number') continue;
    totals[node.predictor].gain += node.gain;
    totals[node.predictor].splits++;
  }
  return totals;
}
