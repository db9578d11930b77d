import { createRequire } from 'node:module';
import { onFirstUse } from '../../support/load.ts';

interface Hooks {
  /** From Node 20.6, and deprecated where there is `registerHooks`. */
  register?(url: string, options: { data: string }): void;
  registerHooks?(hooks: { resolve(name: string, context: object, next: Resolve): object }): void;
}
type Resolve = (name: string, context: object) => object;

const nodeModule = onFirstUse<Hooks>('node:module');
const url = onFirstUse<typeof import('node:url')>('node:url');

const HOOK = `let entry;
export const initialize = (url) => { entry = url; };
export const resolve = (name, context, next) => next(name === 'millrace' ? entry : name, context);`;

let isSupplied = false;

/** Makes `import ... from 'millrace'` find this copy. Node does not look among globally installed packages. */
export function supplyPackage(): void {
  if (isSupplied) return;
  isSupplied = true;
  const entry = url().pathToFileURL(createRequire(import.meta.url).resolve('millrace')).href;
  const { register, registerHooks } = nodeModule();
  if (registerHooks) {
    registerHooks({
      resolve: (name, context, next) =>
        name === 'millrace' ? { url: entry, shortCircuit: true } : next(name, context),
    });
  } else register?.(`data:text/javascript,${encodeURIComponent(HOOK)}`, { data: entry });
}
