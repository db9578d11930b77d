import { rearranger } from '../../record/field.ts';
import { compileRegex } from '../../values/regex.ts';
import { defineVerb } from '../define.ts';
import { operand, option } from '../options.ts';
import { changing } from '../stages.ts';

type Renaming = (key: string) => string;
/** Each field's name, and the name that its value had at first. */
type Fields = (readonly [key: string, source: string])[];

/** Renames from left to right. A field that takes the name of another takes its place too. */
function renamed(fields: Fields, nameFor: Renaming): Fields {
  const result: (Fields[number] | undefined)[] = [...fields];
  const positions = new Map(fields.map(([key], position) => [key, position]));
  result.forEach((field, position) => {
    if (!field) return;
    const name = nameFor(field[0]);
    positions.delete(field[0]);
    const place = positions.get(name) ?? position;
    result[position] = undefined;
    result[place] = [name, field[1]];
    positions.set(name, place);
  });
  return result.filter((field) => field !== undefined);
}

function byRegex(pattern: string, replacement: string, everywhere: boolean): Renaming {
  const regex = compileRegex(pattern);
  return (key) => (everywhere ? regex.replaceAll(key, replacement) : regex.replace(key, replacement));
}

export const rename = defineVerb({
  name: 'rename',
  summary: 'Give fields other names.',
  details: 'A field that takes the name of another replaces it.',
  options: {
    isRegex: option.flag('-r', 'Each OLD is a regular expression, and NEW replaces its first match; \\1 is a group.'),
    everywhere: option.flag('-g', 'Like -r, replacing every match in a name.'),
    names: operand.fields('OLD,NEW,...', 'Pairs of a name and what it becomes.'),
  },
  examples: ['mlr --c2p rename shape,form,color,hue examples/shapes.csv'],
  reads: ({ names, isRegex, everywhere }) => (isRegex || everywhere ? [] : names.filter((_, i) => i % 2 === 0)),
  flow: 'stateless',
  check: ({ names }) => names.length % 2 !== 0 && `the names must come in pairs, and "${names.at(-1)}" is left over.`,
  create({ isRegex, everywhere, names }, next) {
    const pairs = names.flatMap((name, i) => (i % 2 === 0 ? [[name, names[i + 1]] as const] : []));
    const newNames = new Map(pairs);
    const passes: Renaming[] =
      isRegex || everywhere
        ? pairs.map(([pattern, replacement]) => byRegex(pattern, replacement, everywhere))
        : [(key) => newNames.get(key) ?? key];
    const unchanged = (keys: readonly string[]): Fields => keys.map((key) => [key, key]);
    return changing(
      next,
      rearranger((keys) => passes.reduce(renamed, unchanged(keys))),
    );
  },
});
