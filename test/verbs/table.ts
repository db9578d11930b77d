import { expect, test } from 'vitest';
import { failure, mlr } from '../harness.ts';

const lines = (records: string) => (records === '' ? '' : `${records.replaceAll(' ', '\n')}\n`);

/** A test for each row. Input and output are DKVP, with a space between records. */
export function outputs(rows: [behaviour: string, command: string, input: string, output: string][]) {
  test.each(rows)('%s: %s', async (_, command, input, output) => {
    expect(await mlr(command, lines(input))).toBe(lines(output));
  });
}

/** A test for each command that must fail with a message. */
export function refusals(rows: [command: string, message: string, input?: string][]) {
  test.each(rows.map(([command, message, input = '']) => ({ command, message, input })))(
    '$command is refused',
    async ({ command, message, input }) => {
      expect(await failure(command, lines(input))).toContain(message);
    },
  );
}
