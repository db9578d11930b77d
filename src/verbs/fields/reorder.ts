import { rearranger } from '../../record/field.ts';
import { defineVerb } from '../define.ts';
import { option } from '../options.ts';
import { changing } from '../stages.ts';
import { keysMatching, without } from './matching.ts';

export const reorder = defineVerb({
  name: 'reorder',
  summary: 'Move some fields to the start of each record, or elsewhere.',
  options: {
    names: option.fields('-f', 'The fields to move, in their new order.'),
    patterns: option.fields('-r', "Move the fields that match these regular expressions, the first one's first."),
    toEnd: option.flag('-e', 'Move them to the end.'),
    before: option.text('-b', 'Move them just before this field, in records that have it.', { argument: 'NAME' }),
    after: option.text('-a', 'Move them just after this field, in records that have it.', { argument: 'NAME' }),
  },
  examples: ['mlr --c2p reorder -f y,x -a id then head -n 2 examples/shapes.csv'],
  flow: 'stateless',
  check: ({ names, patterns }) => !names && !patterns && '-f or -r is required.',
  create({ names = [], patterns, toEnd, before, after }, next) {
    // A name that is given twice goes as near to the edge as it can.
    const listed = toEnd ? [...new Set(names.toReversed())].reverse() : names;
    const chosenOf = patterns ? keysMatching(patterns) : () => listed;
    const pivot = before ?? after;
    return changing(
      next,
      rearranger((keys) => {
        const moved = chosenOf(keys).filter((key) => key !== pivot);
        const others = without(keys, moved);
        if (pivot === undefined) return toEnd ? [...others, ...moved] : [...moved, ...others];
        if (!others.includes(pivot)) return keys;
        const place = others.indexOf(pivot) + (before === undefined ? 1 : 0);
        return [...others.slice(0, place), ...moved, ...others.slice(place)];
      }),
    );
  },
});
