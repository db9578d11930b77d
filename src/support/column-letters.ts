/** The spreadsheet name of a column, from 1: A, B, ... Z, AA. */
export function columnLetters(position: number): string {
  return position === 0
    ? ''
    : columnLetters(Math.floor((position - 1) / 26)) + (((position - 1) % 26) + 10).toString(36).toUpperCase();
}
