import { rearranger } from '../../record/field.ts';
import { Rec } from '../../record/record.ts';
import { defineVerb } from '../define.ts';
import { option } from '../options.ts';
import { Counts } from './counts.ts';

export const uniq = defineVerb({
  name: 'uniq',
  summary: 'Give each distinct combination of values once, or each distinct record.',
  details: 'Only the compared fields are kept. To keep the first whole record of each kind, use "head -n 1 -g".',
  options: {
    fields: option.fields('-g -f', 'Compare these fields.'),
    excluded: option.fields('-x', 'Compare all fields but these.'),
    whole: option.flag('-a', 'Compare whole records.'),
    withCounts: option.flag('-c', 'Also give how often each occurs.'),
    countGroups: option.flag('-n', 'Give only how many there are.'),
    name: option.text('-o', 'The name of the count, with -c or -a.', { default: 'count', argument: 'NAME' }),
  },
  examples: ['mlr --c2p uniq -g shape examples/shapes.csv', 'mlr --c2p uniq -c -g color examples/shapes.csv'],
  flow: ({ withCounts, countGroups }) => (withCounts || countGroups ? 'summarizing' : 'streaming'),
  check({ fields, excluded, whole, withCounts, countGroups }) {
    if ([fields, excluded, whole].filter(Boolean).length !== 1) return 'one of -g, -x and -a is required.';
    return whole && withCounts && countGroups && 'with -a, -c and -n do not go together.';
  },
  create({ fields, excluded, whole, withCounts, countGroups, name }, next) {
    const groups = new Counts(fields, excluded);
    if (countGroups) return groups.stage(() => next.push(new Rec().set(whole ? name : 'count', groups.size)));
    if (withCounts) {
      return groups.stage(() => {
        for (const [key, count] of groups) next.push(whole ? key.prepend(name, count) : key.set(name, count));
      });
    }
    const keepCompared = rearranger((keys) => fields ?? keys.filter((key) => !excluded?.includes(key)));
    return {
      push(record) {
        if (groups.at(groups.add(record)) !== 1) return;
        keepCompared(record);
        next.push(record);
      },
    };
  },
});
