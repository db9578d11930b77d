import { perShape } from '../../record/shape.ts';
import { compileRegex } from '../../values/regex.ts';
import { defineVerb } from '../define.ts';
import { option, splitList } from '../options.ts';
import { keeping } from '../stages.ts';

type Names = readonly string[];
type Test = (argument: string) => (keys: Names) => boolean;

const isWithin = (some: Names, all: Names): boolean => some.every((name) => all.includes(name));

function matching(holds: (matches: number, total: number) => boolean): Test {
  return (pattern) => {
    const regex = compileRegex(pattern);
    return (keys) => holds(keys.filter((key) => regex.test(key)).length, keys.length);
  };
}

const TESTS: Readonly<Record<string, readonly [Test, help: string]>> = {
  '--at-least': [(list) => (keys) => isWithin(splitList(list), keys), 'The record has all of these fields.'],
  '--which-are': [
    (list) => (keys) => isWithin(splitList(list), keys) && isWithin(keys, splitList(list)),
    'It has these and no others, in any order.',
  ],
  '--at-most': [(list) => (keys) => isWithin(keys, splitList(list)), 'It has no fields but these.'],
  '--all-matching': [matching((matches, total) => matches === total), 'Each of its names matches this regex.'],
  '--any-matching': [matching((matches) => matches > 0), 'One of its names matches this regex.'],
  '--none-matching': [matching((matches) => matches === 0), 'None of its names matches this regex.'],
};

export const havingFields = defineVerb({
  name: 'having-fields',
  summary: 'Pass the records whose field names meet a condition.',
  options: {
    condition: option.custom(
      Object.keys(TESTS).join(' '),
      'NAMES',
      Object.values(TESTS).map(([, help]) => help),
      { flag: '', argument: '' },
      (args, flag) => ({ flag, argument: args.take(flag) }),
    ),
  },
  examples: ['mlr --c2p having-fields --at-least color,shape then head -n 2 examples/shapes.csv'],
  flow: 'stateless',
  check: ({ condition }) => condition.flag === '' && 'a condition, such as --at-least, is required.',
  create({ condition: { flag, argument } }, next) {
    const holds = TESTS[flag][0](argument);
    const accepts = perShape(({ keys }) => holds(keys));
    return keeping(next, (record) => accepts(record.shape));
  },
});
