import { type Export, loadModules } from '../../dsl/javascript/modules.ts';
import type { VerbDefinition, VerbOption } from '../../support/api.ts';
import { UsageError } from '../../support/errors.ts';
import { defineVerb, type Verb } from '../define.ts';
import { type Option, option } from '../options.ts';
import { moduleStage } from './stage.ts';

function optionFor(declared: VerbOption, where: string): Option<unknown> {
  const { flag, type, help = '', required } = Object(declared) as VerbOption;
  if (typeof flag !== 'string' || !/^--?[^\s-]\S*( --?[^\s-]\S*)*$/.test(flag))
    throw new UsageError(`${where} needs a flag, such as "-f" or "-f --field".`);
  const makers = { string: option.text, integer: option.integer, number: option.number, fields: option.fields };
  if (type === 'boolean') return { ...option.flag(flag, help), initial: declared.default ?? false };
  if (!Object.hasOwn(makers, type))
    throw new UsageError(`${where} needs a type: ${['boolean', ...Object.keys(makers)].join(', ')}.`);
  const make: (flag: string, help: string) => Option<unknown> = makers[type];
  return { ...make(flag, help), initial: declared.default, isRequired: required };
}

function verbFor(exported: Export<VerbDefinition>): Verb {
  const { name, path, definition } = exported;
  if (!/^[\p{L}_][\p{L}\p{N}_-]*$/u.test(name) || name === 'then')
    throw new UsageError(`${path}: "${name}" cannot name a verb.`);
  const options = Object.entries(definition.options ?? {}).map(
    ([key, declared]) => [key, optionFor(declared, `${path}: the option ${key} of ${name}`)] as const,
  );
  return defineVerb({
    name,
    module: path,
    summary: definition.summary,
    options: Object.fromEntries(options),
    examples: [],
    // Nothing is known of what it keeps.
    flow: 'holding',
    create: (values, next, context) => moduleStage(exported, values, next, context),
  });
}

/** The verbs that the modules of `--js` export. */
export async function moduleVerbs(paths: readonly string[]): Promise<Verb[]> {
  return (await loadModules(paths)).verbs.map(verbFor);
}
