import { Rec } from '../../record/record.ts';
import { columnLetters } from '../../support/column-letters.ts';
import { defineVerb } from '../define.ts';

export const headers = defineVerb({
  name: 'headers',
  summary: 'List the fields of the first record, each with its position and its spreadsheet letter.',
  details: 'If the input has a header and no rows, it lists that header as it was read.',
  options: {},
  examples: ['mlr --c2p headers examples/shapes.csv'],
  flow: 'streaming',
  create(_options, next, { position }) {
    let isDone = false;
    function list(keys: readonly string[]): void {
      isDone = keys.length > 0;
      keys.forEach((name, i) => {
        next.push(Rec.from(Object.entries({ index: i + 1, letter: columnLetters(i + 1), name })));
      });
    }
    return {
      push(record) {
        if (!isDone) list(record.keys);
      },
      end() {
        if (!isDone && position.nr === 0) list(position.header ?? []);
      },
      isSatisfied: () => isDone,
    };
  },
});
