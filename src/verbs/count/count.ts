import { Rec } from '../../record/record.ts';
import { defineVerb } from '../define.ts';
import { option } from '../options.ts';
import { Counts } from './counts.ts';

export const count = defineVerb({
  name: 'count',
  summary: 'Count the records of the stream, or of each group.',
  options: {
    groupBy: option.fields('-g', 'Count separately for each value of these fields.'),
    countGroups: option.flag('-n', 'With -g, give only the number of groups.'),
    name: option.text('-o', 'The name of the result.', { default: 'count', argument: 'NAME' }),
  },
  examples: ['mlr --c2p count -g shape examples/shapes.csv'],
  flow: 'summarizing',
  create({ groupBy, countGroups, name }, next) {
    const groups = new Counts(groupBy ?? []);
    return groups.stage(() => {
      if (!groupBy) next.push(new Rec().set(name, groups.at(0)));
      else if (countGroups) next.push(new Rec().set(name, groups.size));
      else for (const [key, count] of groups) next.push(key.set(name, count));
    });
  },
});
