import { defineVerb } from '../define.ts';
import { type OptionValues, operand, option } from '../options.ts';
import { predicting, rankingPredictors } from './boost-apply.ts';
import { MOST_CLASSES, training } from './boost-train.ts';

const MOST_DEPTH = 30;

const trainingOptions = {
  target: option.text('-y', 'The field to predict.', { argument: 'FIELD' }),
  predictors: option.fields('-x', 'The fields to predict it from. By default, all the others of the first record.'),
  categorical: option.fields('--categorical', 'Predictors to take as text even where they look like numbers.'),
  task: option.oneOf('--task', ['regression', 'classes'], 'By default, text or just two numbers mean classes.'),
  rounds: option.integer('-n --rounds', 'How many rounds of trees to grow.', { default: 100, min: 1 }),
  depth: option.integer('--depth', 'The most splits from root to leaf.', { default: 6, min: 1 }),
  rate: option.number('--rate', 'The share of its correction that each tree applies.', { default: 0.1 }),
  minLeaf: option.integer('--min-leaf', 'The fewest records in a leaf.', { default: 10, min: 1 }),
  groupBy: option.fields('-g', 'Train a separate model, in the same file, for each value of these fields.'),
};

const options = {
  action: operand.leading(['train', 'predict', 'importance'], 'What to do.'),
  path: option.text('--model', 'The JSON file that holds the model.', { required: true, argument: 'FILE' }),
  ...trainingOptions,
  output: option.text('-o', 'For predict, the name of the new field.', { default: 'predicted', argument: 'FIELD' }),
};

function check(chosen: OptionValues<typeof options>): string | false | undefined {
  const { action, target, predictors = [], categorical = [], groupBy = [], depth, rate, output } = chosen;
  if (action !== 'predict' && output !== options.output.initial) return '-o goes with predict.';
  if (action !== 'train') {
    const keys = Object.keys(trainingOptions) as (keyof typeof trainingOptions)[];
    const stray = keys.find((key) => chosen[key] !== options[key].initial);
    return stray && `${options[stray].flags[0]} goes with train; the model remembers it.`;
  }
  if (target === undefined) return 'train needs -y.';
  if ([...predictors, ...categorical, ...groupBy].includes(target)) return `"${target}" cannot predict itself.`;
  if (depth > MOST_DEPTH) return `--depth must be at most ${MOST_DEPTH}, not ${depth}.`;
  return !(rate > 0 && rate <= 1) && `--rate must be above 0 and at most 1, not ${rate}.`;
}

export const boost = defineVerb({
  name: 'boost',
  summary: 'Train gradient-boosted trees to predict a number or a class, and use them.',
  details:
    'train writes the model, and says how well it fits the records that it saw. Predictors may be numbers or text, ' +
    `and may be empty or NA. There may be up to ${MOST_CLASSES} classes. predict adds the prediction to each record, ` +
    "and the probability of each class. importance reads no input, and gives each predictor's share of the gain.",
  options,
  examples: [
    'mlr --c2p --ofmt %.3f boost train --model shapes.json -y filled -x color,y --min-leaf 2 examples/shapes.csv',
    'mlr --c2p --ofmt %.3f boost predict --model shapes.json then head -n 3 examples/shapes.csv',
    'mlr --opprint --ofmt %.3f boost importance --model shapes.json',
  ],
  flow: ({ action }) => (action === 'train' ? 'holding' : 'streaming'),
  check,
  create(chosen, next, context) {
    const { action, path, target = '', predictors, categorical = [], task, groupBy = [] } = chosen;
    if (action === 'predict') return predicting(path, chosen.output, next, context);
    if (action === 'importance') return rankingPredictors(path, next);
    const settings = { rounds: chosen.rounds, depth: chosen.depth, rate: chosen.rate, minLeaf: chosen.minLeaf };
    return training({ path, target, predictors, categorical, task, groupBy, settings }, next, context);
  },
});
