import type { Host } from '../io/context.ts';
import { UsageError } from '../support/errors.ts';
import type { Command } from './command.ts';
import { fileToReplace, replaceFile } from './replace-file.ts';
import { runCommand } from './run.ts';

/** `-I`: runs the command afresh on each file, and puts the output in its place. It stops at the first failure. */
export async function runInPlace(command: Command, host: Host): Promise<number> {
  if (command.files.length === 0 || command.options.noInput) throw new UsageError('-I needs files to change.');
  for (const path of command.files) fileToReplace(path);
  for (const path of command.files) {
    const status = await replaceFile(path, (sink) => runCommand({ ...command, files: [path] }, host, sink));
    if (status !== 0) return status;
  }
  return 0;
}
