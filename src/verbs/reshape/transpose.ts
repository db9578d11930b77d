import { shapeOfRow } from '../../io/formats/keys.ts';
import { Rec } from '../../record/record.ts';
import { perShape, Shape } from '../../record/shape.ts';
import { MlrError } from '../../support/errors.ts';
import { spellingOf } from '../../values/format.ts';
import type { Value } from '../../values/value.ts';
import { defineVerb } from '../define.ts';

export const transpose = defineVerb({
  name: 'transpose',
  summary: 'Swap rows and columns, so that the values of the first field become the names.',
  details: 'A name that would repeat becomes name_2, and so on. A field that a record lacks counts as empty.',
  options: {},
  examples: ['mlr --c2p head -n 3 then transpose examples/shapes.csv'],
  flow: 'holding',
  create(_options, next) {
    const records: Rec[] = [];
    const union = new Set<string>();
    const noteKeys = perShape(({ keys }) => {
      for (const key of keys) union.add(key);
    });
    const column = (key: string): Value[] => [
      key,
      ...records.map((record) => (record.has(key) ? record.get(key) : '')),
    ];
    return {
      push(record) {
        noteKeys(record.shape);
        records.push(record);
      },
      end() {
        const [first, ...others] = union;
        if (first === undefined) return;
        const shape = Shape.owning(shapeOfRow(column(first).map(spellingOf), true).keys);
        if (others.length === 0)
          throw new MlrError(`transpose: the only field, "${first}", gives names but no record to hold them.`);
        for (const key of others) next.push(new Rec(shape, column(key)));
      },
    };
  },
});
