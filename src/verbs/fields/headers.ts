import { Rec } from '../../record/record.ts';
import { columnLetters } from '../../support/column-letters.ts';
import { defineVerb } from '../define.ts';

export const headers = defineVerb({
  name: 'headers',
  summary: 'List the fields of the first record, each with its position and its spreadsheet letter.',
  options: {},
  examples: ['mlr --c2p headers examples/shapes.csv'],
  flow: 'streaming',
  create(_options, next) {
    let isDone = false;
    return {
      push({ keys }) {
        if (isDone) return;
        isDone = keys.length > 0;
        keys.forEach((name, i) => {
          next.push(Rec.from(Object.entries({ index: i + 1, letter: columnLetters(i + 1), name })));
        });
      },
      isSatisfied: () => isDone,
    };
  },
});
