import { Groups } from '../../record/groups.ts';
import { defineVerb } from '../define.ts';
import { option } from '../options.ts';

export const cat = defineVerb({
  name: 'cat',
  summary: 'Pass records through, numbered if you like. On its own it converts between formats.',
  options: {
    numbered: option.flag('-n', 'Put a count from 1 in a first field named "n".'),
    counterName: option.text('-N', 'Put that count in a first field with this name.', { argument: 'NAME' }),
    groupBy: option.fields('-g', 'Count separately for each value of these fields, and drop records that lack one.'),
    withFileName: option.flag('--filename', 'Put the name of the input file in a first field named "filename".'),
    withFileNumber: option.flag('--filenum', 'Put the number of the input file in a first field named "filenum".'),
  },
  examples: ['mlr --c2p cat -n -g shape examples/shapes.csv'],
  flow: (options) => (Object.values(options).some(Boolean) ? 'streaming' : 'stateless'),
  create(options, next, { position }) {
    if (!Object.values(options).some(Boolean)) return { push: (record) => next.push(record) };
    const counterName = options.counterName ?? (options.numbered ? 'n' : undefined);
    const groups = new Groups(options.groupBy, () => ({ count: 0 }));
    return {
      push(record) {
        const group = groups.of(record);
        if (!group) return;
        if (counterName !== undefined) record.prepend(counterName, ++group.count);
        if (options.withFileNumber) record.prepend('filenum', position.fileOf(record)?.number ?? 0);
        if (options.withFileName) record.prepend('filename', position.fileOf(record)?.name ?? '');
        next.push(record);
      },
    };
  },
});
