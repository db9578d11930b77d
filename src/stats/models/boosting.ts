import { meanOf } from '../sample.ts';
import { binned, type Column } from './bins.ts';
import { type Forest, likeliest, scoreCount, type Tree, toProbabilities } from './forest.ts';
import { TreeGrower, type TreeSettings } from './tree-grower.ts';

export interface BoostSettings extends TreeSettings {
  rounds: number;
}

interface Trained {
  forest: Forest;
  /** How well it fits the rows that it was trained on. */
  measures: Record<string, number>;
}

/** Gradient boosting with squared loss. */
export function boostRegression(columns: readonly Column[], targets: Float64Array, settings: BoostSettings): Trained {
  const grower = new TreeGrower(binned(columns), settings);
  const { gradients: errors, hessians, steps } = grower;
  const mean = meanOf(targets);
  errors.set(targets.map((target) => mean - target));
  hessians.fill(1);
  const trees: Tree[] = [];
  for (let round = 0; round < settings.rounds; round++) {
    trees.push(grower.grow());
    for (let row = 0; row < errors.length; row++) errors[row] += steps[row];
  }
  return { forest: { base: [mean], trees }, measures: { rmse: Math.sqrt(meanOf(errors.map((error) => error ** 2))) } };
}

/** The scores that give each class its share of the rows. Half a row is added, since a group may lack a class. */
function priorScores(targets: Float64Array, classCount: number): number[] {
  const counts = new Array<number>(classCount).fill(0.5);
  for (const target of targets) counts[target]++;
  return classCount === 2 ? [Math.log(counts[1] / counts[0])] : counts.map((count) => Math.log(count / targets.length));
}

/** Gradient boosting with log loss. Each target is the number of a class. */
export function boostClasses(
  columns: readonly Column[],
  targets: Float64Array,
  classCount: number,
  settings: BoostSettings,
): Trained {
  const grower = new TreeGrower(binned(columns), settings);
  const { gradients, hessians, steps } = grower;
  const [count, width] = [targets.length, scoreCount(classCount)];
  const firstScored = classCount - width;
  const base = priorScores(targets, classCount);
  const scores = new Float64Array(count * width).map((_, at) => base[at % width]);
  const chances = new Float64Array(count * width);
  const probabilities = new Float64Array(classCount);
  const trees: Tree[] = [];
  for (let round = 0; round < settings.rounds; round++) {
    for (let row = 0; row < count; row++) {
      toProbabilities(scores, row * width, probabilities);
      for (let score = 0; score < width; score++) chances[row * width + score] = probabilities[firstScored + score];
    }
    for (let score = 0; score < width; score++) {
      for (let row = 0; row < count; row++) {
        const chance = chances[row * width + score];
        gradients[row] = chance - Number(targets[row] === firstScored + score);
        hessians[row] = chance * (1 - chance);
      }
      trees.push(grower.grow());
      for (let row = 0; row < count; row++) scores[row * width + score] += steps[row];
    }
  }

  let [hits, loss] = [0, 0];
  for (let row = 0; row < count; row++) {
    toProbabilities(scores, row * width, probabilities);
    if (likeliest(probabilities) === targets[row]) hits++;
    loss -= Math.log(Math.max(probabilities[targets[row]], Number.EPSILON));
  }
  return { forest: { base, trees }, measures: { accuracy: hits / count, log_loss: loss / count } };
}
