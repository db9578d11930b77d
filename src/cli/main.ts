import { runCommand } from '../engine/run.ts';
import type { Host } from '../io/context.ts';
import { MlrError, OutputClosed } from '../support/errors.ts';
import { encodeText } from '../values/text.ts';
import { parseCommand } from './parse.ts';

/** Runs a command line and gives its exit status. Every error is printed here. */
export async function main(words: readonly string[], host: Host): Promise<number> {
  try {
    return await runCommand(await parseCommand(words, host.env), host);
  } catch (error) {
    if (error instanceof OutputClosed) return 0;
    const message = error instanceof MlrError ? error.message : `internal error: ${(error as Error).message}`;
    host.stderr.write(encodeText(`mlr: ${message}\n`));
    if (host.env.MLR_DEBUG) host.stderr.write(encodeText(`${(error as Error).stack}\n`));
    return 1;
  }
}
