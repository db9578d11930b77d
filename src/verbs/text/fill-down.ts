import { fieldsNamed } from '../../record/field.ts';
import { perShape } from '../../record/shape.ts';
import { copyValue, type ValueMap } from '../../values/value.ts';
import { defineVerb } from '../define.ts';
import { option } from '../options.ts';
import { changing } from '../stages.ts';

export const fillDown = defineVerb({
  name: 'fill-down',
  summary: 'Give an empty or absent field the last value that it had in an earlier record.',
  options: {
    names: option.fields('-f', 'The fields to fill.'),
    all: option.flag('--all', 'Fill all the fields that each record has.'),
    onlyIfAbsent: option.flag(
      '-a --only-if-absent',
      'Leave empty values, and fill only the fields that a record lacks.',
    ),
  },
  examples: [`mlr --c2p sub -f shape circle '' then fill-down -f shape examples/shapes.csv`],
  flow: 'streaming',
  check: ({ names, all }) => !names && !all && 'name the fields with -f, or give --all.',
  create({ names = [], all, onlyIfAbsent }, next) {
    const named = fieldsNamed(names);
    const fieldsOf = all ? perShape(({ keys }) => fieldsNamed(keys)) : () => named;
    const latest: ValueMap = new Map();
    return changing(next, (record) => {
      for (const field of fieldsOf(record.shape)) {
        const value = field.get(record);
        if (value !== undefined && (onlyIfAbsent || value !== '')) latest.set(field.name, copyValue(value));
        else if (latest.has(field.name)) field.set(record, copyValue(latest.get(field.name)));
      }
    });
  },
});
