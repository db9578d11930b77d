// The modules of `--js`. Nothing is registered anywhere: each run asks for its own, and Node evaluates a module once.
import { readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { inspect } from 'node:util';
import type { FunctionDefinition, VerbDefinition } from '../../support/api.ts';
import { MlrError, systemError, UsageError } from '../../support/errors.ts';
import { onFirstUse } from '../../support/load.ts';
import { supplyPackage } from './own-package.ts';

/** Given by `bin/bundle.cjs`, since code that it loads cannot call `import()`. */
declare const importModule: ((url: string) => Promise<Record<string, unknown>>) | undefined;

const url = onFirstUse<typeof import('node:url')>('node:url');

/** A failure in a user's JavaScript. */
export class ModuleError extends MlrError {
  override readonly kind: string = 'program';
}

export interface Export<Definition> {
  name: string;
  /** The file of its module. */
  path: string;
  definition: Definition;
}

interface Exports {
  functions: Export<FunctionDefinition>[];
  verbs: Export<VerbDefinition>[];
}

/** What was thrown, with the place in the module if the stack shows one. */
export function describeThrow(thrown: unknown, path: string): string {
  if (!(thrown instanceof Error)) return inspect(thrown);
  const line = thrown.stack?.split(`${url().pathToFileURL(realpathSync(path)).href}:`)[1]?.match(/^\d+/)?.[0];
  return `${thrown.name}: ${thrown.message}${line ? ` at ${path}:${line}` : ''}`;
}

function findsPackage(file: string): boolean {
  try {
    return Boolean(createRequire(file).resolve('millrace'));
  } catch {
    return false;
  }
}

async function importFile(path: string): Promise<Record<string, unknown>> {
  let file: string;
  let text: string;
  try {
    file = realpathSync(path);
    text = readFileSync(file, 'utf8');
  } catch (error) {
    throw systemError(`read the module ${path}`, error);
  }
  // That takes time, so it is spared a module that names neither this package nor a file that might.
  if (/['"](millrace['"]|\.\.?\/)/.test(text) && !findsPackage(file)) supplyPackage();
  const { href } = url().pathToFileURL(file);
  try {
    return await (typeof importModule === 'function' ? importModule(href) : import(href));
  } catch (error) {
    throw new ModuleError(`cannot load the module ${path}: ${describeThrow(error, path)}`);
  }
}

/** Definitions are known by their form, so a module need not import `defineVerb` or `defineFunction`. */
function isDefinition<Definition>(value: unknown, method: keyof Definition): value is Definition {
  const { summary, [method]: code } = Object(value);
  return typeof value === 'object' && typeof summary === 'string' && typeof code === 'function';
}

function add<Definition>(list: Export<Definition>[], added: Export<Definition>, kind: string): void {
  const { name, path } = added;
  if (name === 'default') throw new UsageError(`the default export of ${path} needs a name.`);
  const earlier = list.find((each) => each.name === name);
  if (earlier) throw new UsageError(`the ${kind} ${name} is exported twice, by ${earlier.path} and by ${path}.`);
  list.push(added);
}

export async function loadModules(paths: readonly string[]): Promise<Exports> {
  const { functions, verbs }: Exports = { functions: [], verbs: [] };
  const seen = new Set<object>();
  for (const path of paths) {
    const exported = await importFile(path);
    if (seen.has(exported)) continue;
    seen.add(exported);
    const before = functions.length + verbs.length;
    for (const [key, value] of Object.entries(exported)) {
      if (typeof value === 'function') {
        const name = key === 'default' ? value.name || key : key;
        const definition = { summary: '', call: value as FunctionDefinition['call'] };
        if (name === key || exported[name] !== value) add(functions, { name, path, definition }, 'function');
      } else if (isDefinition<FunctionDefinition>(value, 'call')) {
        add(functions, { name: value.name ?? key, path, definition: value }, 'function');
      } else if (isDefinition<VerbDefinition>(value, 'create')) {
        add(verbs, { name: value.name ?? key, path, definition: value }, 'verb');
      }
    }
    if (functions.length + verbs.length === before) throw new UsageError(`${path} exports no function and no verb.`);
  }
  return { functions, verbs };
}
