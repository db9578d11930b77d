import { encodeJson, scalarText } from './json-encode.ts';
import { numberSpelling } from './number-text.ts';
import { ErrorValue, isCollection, isNumeric, typeOf, type Value } from './value.ts';

/** A value as it is output: floats follow `--ofmt`, and maps and arrays are JSON. */
export function textOf(value: Value): string {
  if (typeof value === 'string') return value;
  return isCollection(value) ? encodeJson(value, { multiline: true }) : scalarText(value);
}

/** A value as it was read, whatever `--ofmt` says. Grouping, joining and most string functions use this. */
export function spellingOf(value: Value): string {
  if (typeof value === 'string') return value;
  return isNumeric(value) ? numberSpelling(value) : textOf(value);
}

/** The error value for a function or operator that cannot take these operands. An error operand passes through. */
export function typeError(name: string, ...operands: Value[]): ErrorValue {
  const earlier = operands.find((operand) => operand instanceof ErrorValue);
  if (earlier) return earlier;
  const shown = operands.map((operand) => (typeof operand === 'string' ? `"${operand}"` : textOf(operand)));
  const plural = operands.length > 1 ? 's' : '';
  return new ErrorValue(
    `${name}: unacceptable type${plural} ${operands.map(typeOf).join(', ')} with value${plural} ${shown.join(', ')}`,
  );
}
