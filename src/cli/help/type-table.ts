import { add } from '../../values/arithmetic.ts';
import { spellingOf } from '../../values/format.ts';
import { ErrorValue, type Value } from '../../values/value.ts';

function labelOf(value: Value): string {
  return value === undefined ? '(absent)' : value === '' ? '(empty)' : spellingOf(value);
}

export function additionTable(): string {
  const samples: Value[] = [1, 2.5, true, '', undefined, new ErrorValue('a sample')];
  const row = (head: string, cells: Value[]): string =>
    [head, ...cells.map(labelOf)]
      .map((cell) => cell.padEnd(10))
      .join('')
      .trimEnd();
  return [
    row('(+)', samples),
    ...samples.map((left) =>
      row(
        labelOf(left),
        samples.map((right) => add(left, right)),
      ),
    ),
  ].join('\n');
}
