import { findFlag } from '../../io/flag.ts';
import { IO_FLAGS } from '../../io/flags.ts';
import { isChainWord } from '../../verbs/parse.ts';
import { isVerb, loadVerb, verbNames } from '../../verbs/registry.ts';
import { mainFlagNames, RUN_FLAGS } from '../flags.ts';
import { Catalog } from '../help/catalog.ts';
import { helpWords } from '../help/topics.ts';
import { parserFor, type SubcommandTable } from '../subcommand.ts';

interface Candidates {
  words: string[];
  /** Whether the shell should add the names of files. */
  files: boolean;
}

const only = (words: string[]): Candidates => ({ words, files: false });

/** What can follow a flag whose argument help calls `argument`. */
function forArgument(argument: string): Candidates {
  return argument.includes('|') ? only(argument.split('|')) : { words: [], files: true };
}

function mainFlags(typed: string): string[] {
  // There are about a hundred flags like --c2p, which would bury the rest.
  return mainFlagNames().filter((name) => typed.length > 2 || !/^--.2.$/.test(name));
}

async function inSubcommand(subcommands: SubcommandTable, name: string, typed: string): Promise<Candidates> {
  const parser = await parserFor(name, subcommands[name]);
  if (typed.startsWith('-')) {
    const own = parser.options
      .filter(({ hidden }) => !hidden)
      .flatMap(({ short, long }) => [short ?? [], long ?? []].flat());
    return only([...own, ...((await subcommands[name].load()).takesMainFlags ? mainFlags(typed) : [])]);
  }
  if (name === 'help') return only(await helpWords(new Catalog(subcommands)));
  return forArgument(parser.registeredArguments[0]?.name() ?? '');
}

async function inVerb(name: string, previous: string | undefined, typed: string): Promise<Candidates> {
  const options = isVerb(name) ? Object.values((await loadVerb(name)).options) : [];
  const argument = options.find(({ flags, isLeading }) =>
    isLeading ? previous === name && !typed.startsWith('-') : flags.includes(previous ?? ''),
  )?.argument;
  if (argument) return forArgument(argument);
  if (!typed.startsWith('-')) return { words: ['then'], files: true };
  return only([...options.flatMap(({ flags }) => flags), '--help']);
}

async function inChain(subcommands: SubcommandTable, before: readonly string[], typed: string): Promise<Candidates> {
  const then = before.findLastIndex(isChainWord);
  let at = then + 1;
  while (before[at]?.startsWith('-')) {
    const argument = (findFlag(RUN_FLAGS, before[at]) ?? findFlag(IO_FLAGS, before[at]))?.argument;
    const last = argument?.endsWith('--') ? before.indexOf('--', at) : at + (argument ? 1 : 0);
    if (last < 0 || last >= before.length) return forArgument(argument ?? '');
    at = last + 1;
  }
  if (at < before.length) return inVerb(before[at], before.at(-1), typed);
  if (typed.startsWith('-') && then < 0) return only(mainFlags(typed));
  return only([...verbNames(), ...(before.length === 0 ? Object.keys(subcommands) : [])]);
}

/** What the word that starts with `typed` may be, given the words between `mlr` and it. */
export async function candidates(
  subcommands: SubcommandTable,
  before: readonly string[],
  typed: string,
): Promise<Candidates> {
  const isSubcommand = Object.hasOwn(subcommands, before[0] ?? '');
  const { words, files } = await (isSubcommand
    ? inSubcommand(subcommands, before[0], typed)
    : inChain(subcommands, before, typed));
  return { words: [...new Set(words)].filter((word) => word.startsWith(typed)), files };
}
