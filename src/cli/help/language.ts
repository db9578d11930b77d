import type { BuiltinFunction } from '../../dsl/functions/define.ts';
import { FUNCTION_CLASSES } from '../../dsl/functions/registry.ts';
import type { Entry } from './catalog.ts';
import { wrap } from './layout.ts';

type Described = Pick<BuiltinFunction, 'name' | 'signature' | 'summary' | 'examples'>;

function arityOf({ fewestArguments: fewest, mostArguments: most }: BuiltinFunction): string {
  if (most === Number.POSITIVE_INFINITY) return 'variadic';
  return Array.from({ length: most - fewest + 1 }, (_, extra) => fewest + extra).join(',');
}

function functionEntry({ name, signature, summary, examples }: Described, group: string, arity: string): Entry {
  const shown = examples.map(([expression, result]) =>
    result === undefined ? expression : `${expression} is ${result === '' ? 'empty' : result}`,
  );
  const lines = [
    `${signature}  (class=${group} #args=${arity})`,
    wrap(summary),
    ...shown.map((example) => example.replace(/^/gm, '  ')),
  ];
  return {
    name,
    summary,
    group,
    text: lines.join('\n'),
    facts: { class: group, arity, signature, help: summary, examples: shown },
  };
}

export function functionEntries(): Entry[] {
  const entries = Object.entries(FUNCTION_CLASSES).flatMap(([group, functions]) =>
    functions.map((each) => functionEntry(each, group, arityOf(each))),
  );
  return entries.sort((a, b) => (a.name < b.name ? -1 : 1));
}

export function keywordEntries(): Entry[] {
  return [];
}
