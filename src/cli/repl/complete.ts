import { readdirSync } from 'node:fs';
import { FUNCTIONS } from '../../dsl/functions/registry.ts';
import { KEYWORDS } from '../../dsl/keywords.ts';
import type { Machine } from '../../dsl/runtime/machine.ts';
import { REPL_COMMAND_NAMES } from './commands.ts';

function pathsLike(typed: string): string[] {
  const folder = typed.slice(0, typed.lastIndexOf('/') + 1);
  try {
    const entries = readdirSync(folder || '.', { withFileTypes: true });
    return entries.map((entry) => folder + entry.name + (entry.isDirectory() ? '/' : ''));
  } catch {
    return [];
  }
}

function namesIn({ record, oosvars, globals }: Machine): string[] {
  const marked = (sigil: string, names: Iterable<string>): string[] =>
    [...names].map((name) => (/^\w+$/.test(name) ? sigil + name : `${sigil}{${name}}`));
  return [
    ...marked('$', record.keys),
    ...marked('@', oosvars.keys()),
    ...globals.keys(),
    ...FUNCTIONS.keys(),
    ...Object.keys(KEYWORDS),
  ];
}

/** The ways to finish the last word of `line`, and that word. */
export function completions(line: string, machine: Machine): [string[], string] {
  const isCommand = /^:\S*$/.test(line);
  const isPath = /^:(l|load|o|open|>>?)\s/.test(line);
  const typed = (isCommand || isPath ? /\S*$/ : /(?:[$@]\{?)?\w*$/).exec(line)?.[0] ?? '';
  const known = isCommand ? REPL_COMMAND_NAMES : isPath ? pathsLike(typed) : namesIn(machine);
  return [[...new Set(known)].filter((name) => name.startsWith(typed)).sort(), typed];
}
