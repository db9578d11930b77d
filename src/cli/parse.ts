import { existsSync } from 'node:fs';
import type { Command } from '../engine/command.ts';
import { Arguments } from '../support/arguments.ts';
import { isChainWord, parseChain } from '../verbs/parse.ts';
import { isVerb, loadVerb } from '../verbs/registry.ts';
import { expandArgumentFile, namesListedIn } from './argument-files.ts';
import { isMainFlag, takeMainFlag } from './flags.ts';
import { type Environment, type Invocation, newInvocation } from './invocation.ts';
import { applyRcLine, readRcLines } from './mlrrc.ts';

/** Collects main flags from wherever they stand in a command line. */
export class MainFlags {
  private readonly given: string[][] = [];
  private readonly invocation: Invocation;

  constructor(private readonly env: Environment) {
    this.invocation = newInvocation(env);
  }

  takeOne(args: Arguments): void {
    this.given.push(takeMainFlag(this.invocation, args));
  }

  takeAll(args: Arguments): void {
    for (let word = args.peek(); word?.startsWith('-') && word !== '-'; word = args.peek()) {
      if (word === '--') args.take('');
      else this.takeOne(args);
    }
  }

  /** The flags say which `.mlrrc` lines count, and also override them, so they are applied again after those. */
  private overRc(): Invocation {
    const lines = readRcLines(this.invocation, this.env);
    if (lines.length === 0) return this.invocation;
    const invocation = newInvocation(this.env);
    for (const line of lines) applyRcLine(invocation, line);
    for (const words of this.given) takeMainFlag(invocation, new Arguments(words));
    return invocation;
  }

  /** Help is coloured as `.mlrrc` says, but must work even if that file is faulty. */
  forHelp(): Invocation {
    try {
      return this.overRc();
    } catch {
      return this.invocation;
    }
  }

  /** `files` come after those that flags name. */
  finish(files: string[]): Invocation {
    const invocation = this.overRc();
    const { sources, options } = invocation;
    invocation.files = [...sources.flatMap(({ path, isList }) => (isList ? namesListedIn(path) : path)), ...files];
    if (sources.length > 0 && invocation.files.length === 0) options.noInput = true;
    return invocation;
  }
}

/** Parses `[FLAGS] VERB ... then VERB ... [FLAGS] [FILES]`. Flags may also stand before a `then`, or among the files. */
export async function parseInvocation(words: readonly string[], env: Environment): Promise<Invocation> {
  const args = new Arguments(expandArgumentFile(words));
  const flags = new MainFlags(env);
  flags.takeAll(args);
  const first = args.peek();
  if (first === undefined || (!isVerb(first) && !isChainWord(first) && existsSync(first))) args.putBack('cat');
  const chain: Command['chain'] = [];
  do {
    chain.push(...(await parseChain(args)));
    flags.takeAll(args);
  } while (isChainWord(args.peek()));
  const files: string[] = [];
  for (let word = args.peek(); word !== undefined; word = args.peek()) {
    if (word.startsWith('-') && isMainFlag(word) && !existsSync(word)) flags.takeOne(args);
    else files.push(args.take(''));
  }
  const invocation = { ...flags.finish(files), chain };
  if (!invocation.options.input.detectFormat)
    invocation.options.input.format ??= (await loadVerb(chain[0].name)).inputFormat?.(chain[0].options);
  return invocation;
}

export async function parseCommand(words: readonly string[], env: Environment): Promise<Command> {
  const { options, chain, files } = await parseInvocation(words, env);
  return { options, chain, files };
}
