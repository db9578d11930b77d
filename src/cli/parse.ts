import type { Command } from '../engine/command.ts';
import type { Host } from '../io/context.ts';
import { findFlag, flagNames } from '../io/flag.ts';
import { IO_FLAGS } from '../io/flags.ts';
import { Arguments } from '../support/arguments.ts';
import { UsageError } from '../support/errors.ts';
import { didYouMean } from '../support/suggest.ts';
import { parseChain } from '../verbs/parse.ts';
import { RUN_FLAGS } from './flags.ts';

function takeMainFlags(command: Command, args: Arguments): void {
  for (let word = args.peek(); word?.startsWith('-'); word = args.peek()) {
    const runFlag = findFlag(RUN_FLAGS, word);
    const ioFlag = findFlag(IO_FLAGS, word);
    if (runFlag) runFlag.apply(command, args, args.take(''));
    else if (ioFlag) ioFlag.apply(command.options, args, args.take(''));
    else if (!args.expand((name) => (findFlag(RUN_FLAGS, name) ?? findFlag(IO_FLAGS, name)) !== undefined)) {
      throw new UsageError(
        `there is no flag ${word}.${didYouMean(word, [...flagNames(RUN_FLAGS), ...flagNames(IO_FLAGS)])}`,
      );
    }
  }
}

/** Parses `[FLAGS] VERB ... then VERB ... [FLAGS] [FILES]`. */
export async function parseCommand(words: readonly string[], env: Host['env']): Promise<Command> {
  const command: Command = { options: { input: {}, output: {}, floatFormat: env.MLR_OFMT }, chain: [], files: [] };
  const args = new Arguments(words);
  takeMainFlags(command, args);
  if (args.isEmpty) args.putBack('cat');
  command.chain = await parseChain(args);
  takeMainFlags(command, args);
  if (!args.isEmpty) command.files = args.takeRest();
  return command;
}
