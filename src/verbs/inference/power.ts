import { Rec } from '../../record/record.ts';
import { arcsineDesign, completed, type Design, proportionDesign, tDesign } from '../../stats/inference/power.ts';
import { defineVerb } from '../define.ts';
import { type OptionValues, operand, option } from '../options.ts';
import { Reporter, recordOf } from './reporting.ts';
import { alternative, unlessProbability } from './shared-options.ts';

const options = {
  name: operand.leading(['t', 'prop'], 'The test that is planned.'),
  n: option.number('-n', 'The size of each sample.'),
  effect: option.number('--effect', "Cohen's d for t. For prop, Cohen's h, or with --base the rise in the proportion."),
  power: option.number('--power', 'The chance of finding the effect.'),
  alpha: option.number('--alpha', 'The significance level.', { default: 0.05 }),
  alternative,
  isSingle: option.flag('--paired --one-sample', 'Plan for pairs or for one sample, in place of two samples.'),
  base: option.number('--base', 'For prop: the proportion in the first of two samples.'),
};

type Given = OptionValues<typeof options>;

function designOf({ name, alpha, alternative, isSingle, base }: Given): Design {
  const significance = { alpha, isTwoSided: alternative === 'two-sided' };
  if (base !== undefined) return proportionDesign(base, significance);
  return (name === 't' ? tDesign : arcsineDesign)(isSingle ? 1 : 2, significance);
}

function check(given: Given): string | false {
  const { name, n, effect, power, alpha, base, isSingle } = given;
  if ([n, effect, power].filter((value) => value !== undefined).length !== 2)
    return 'give two of -n, --effect and --power.';
  const { leastSize } = designOf(given);
  if (n !== undefined && !(n >= leastSize && n < Infinity)) return `-n must be at least ${leastSize}, and finite.`;
  if (!Number.isFinite(effect ?? 0)) return '--effect must be finite.';
  if (base !== undefined && (name === 't' || isSingle)) return '--base applies only to prop with two samples.';
  const other = base === undefined ? 0 : base + (effect ?? 0);
  return (
    unlessProbability('--power', power) ||
    unlessProbability('--alpha', alpha) ||
    unlessProbability('--base', base) ||
    ((other < 0 || other > 1) && '--base plus --effect must lie between 0 and 1.')
  );
}

export const power = defineVerb({
  name: 'power',
  summary: 'Plan a study: given two of sample size, effect and power, find the third.',
  details:
    'It reads no input. A sample size is not rounded; take the next whole number up. A one-sided test is taken to be on the side of the effect.',
  options,
  examples: [
    'mlr --opprint --ofmt %.4f power t --effect 0.5 --power 0.8',
    'mlr --opprint --ofmt %.4f power prop --base 0.1 --effect 0.05 -n 500',
  ],
  flow: 'streaming',
  check,
  create(given, next, context) {
    const reporter = new Reporter(`power ${given.name}`, new Rec(), context);
    return {
      push() {},
      produce: () => false,
      end() {
        const record = reporter.attempt(() => recordOf({ ...completed(given, designOf(given)), alpha: given.alpha }));
        if (record) next.push(record);
      },
    };
  },
});
