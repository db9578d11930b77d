import { expect, test } from 'vitest';
import { failure, mlr } from '../harness.ts';

/** Records written on one line, with a space between them and `~` for one without fields, as lines of text. */
export const lines = (records: string) =>
  records === '' ? '' : `${records.replaceAll(' ', '\n').replaceAll('~', '')}\n`;

/** One test for each row: a command, its DKVP input and its output, as `lines` takes them. */
export function verbCases(rows: [behaviour: string, command: string, input: string, output: string][]) {
  test.each(rows)('%s: %s', async (_, command, input, output) => {
    expect(await mlr(command, lines(input))).toBe(lines(output));
  });
}

/** One test for each command that must be refused, with part of its message. */
export function refusals(rows: [command: string, message: string][]) {
  test.each(rows)('%s is refused', async (command, message) => {
    expect(await failure(command, 'a=1,phone=2\n')).toContain(message);
  });
}
