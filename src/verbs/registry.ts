import { UnknownName } from '../support/unknown-name.ts';
import { combineVerbs } from './combine/index.ts';
import { countVerbs } from './count/index.ts';
import type { Verb, VerbFamily } from './define.ts';
import { fieldsVerbs } from './fields/index.ts';
import { inferenceVerbs } from './inference/index.ts';
import { modelVerbs } from './models/index.ts';
import { orderVerbs } from './order/index.ts';
import { plotVerbs } from './plot/index.ts';
import { programVerbs } from './program/index.ts';
import { reshapeVerbs } from './reshape/index.ts';
import { selectVerbs } from './select/index.ts';
import { statisticsVerbs } from './statistics/index.ts';
import { structureVerbs } from './structure/index.ts';
import { textVerbs } from './text/index.ts';
import { timeVerbs } from './time/index.ts';
import { webVerbs } from './web/index.ts';

export const VERB_FAMILIES: Readonly<Record<string, VerbFamily>> = {
  'Choosing records': selectVerbs,
  'Ordering records': orderVerbs,
  'Choosing and naming fields': fieldsVerbs,
  'Changing values': textVerbs,
  'Dates and times': timeVerbs,
  Reshaping: reshapeVerbs,
  'Parsing and checking': structureVerbs,
  'Other files': combineVerbs,
  Counting: countVerbs,
  Statistics: statisticsVerbs,
  'Tests and regression': inferenceVerbs,
  Models: modelVerbs,
  Plots: plotVerbs,
  Programs: programVerbs,
  'Web services': webVerbs,
};

export function verbNames(): string[] {
  return Object.values(VERB_FAMILIES).flatMap(Object.keys).sort();
}

export function isVerb(name: string): boolean {
  return Object.values(VERB_FAMILIES).some((verbs) => Object.hasOwn(verbs, name));
}

/** The verbs that the files of `--js` export. */
export async function verbsIn(modules: readonly string[]): Promise<Verb[]> {
  return modules.length > 0 ? (await import('./javascript/verbs.ts')).moduleVerbs(modules) : [];
}

/** One of `added` outranks a built-in verb, so that no later release takes a name from a user. */
export async function loadVerb(name: string, added: readonly Verb[] = []): Promise<Verb> {
  const own = added.find((verb) => verb.name === name);
  if (own) return own;
  const family = Object.values(VERB_FAMILIES).find((verbs) => Object.hasOwn(verbs, name));
  if (!family) throw new UnknownName('verb', name, [...verbNames(), ...added.map((verb) => verb.name)]);
  return Object.values(await family[name]()).find((exported) => (exported as Verb).name === name) as Verb;
}
