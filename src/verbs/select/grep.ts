import { textOf } from '../../values/format.ts';
import { Regex } from '../../values/regex.ts';
import { defineVerb } from '../define.ts';
import { operand, option } from '../options.ts';
import { keeping } from '../stages.ts';

export const grep = defineVerb({
  name: 'grep',
  summary: 'Pass the records that match a regular expression when spelled as a=1,b=2.',
  details: 'That spelling holds whatever the input format is. To try each value on its own, use search.',
  options: {
    ignoreCase: option.flag('-i', 'Ignore case.'),
    invert: option.flag('-v', 'Pass the other records instead.'),
    valuesOnly: option.flag('-a', 'Spell the record without its names, as 1,2.'),
    pattern: operand.text('REGEX', 'What to look for.'),
  },
  examples: ['mlr --c2p grep color=red,shape=sq examples/shapes.csv'],
  flow: 'stateless',
  create({ ignoreCase, invert, valuesOnly, pattern }, next) {
    const regex = new Regex(ignoreCase ? `(?i)${pattern}` : pattern);
    return keeping(next, (record) => {
      const fields = record.keys.map((key, i) => (valuesOnly ? '' : `${key}=`) + textOf(record.at(i)));
      return regex.test(fields.join(',')) !== invert;
    });
  },
});
