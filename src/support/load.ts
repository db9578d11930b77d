import { createRequire } from 'node:module';

/**
 * Defers loading a CommonJS package or a Node module until it is first used, where the caller cannot await `import()`.
 * Most Node modules cost milliseconds to load, which a static import would add to every start.
 */
export function onFirstUse<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return () => {
    loaded ??= createRequire(import.meta.url)(name) as Module;
    return loaded;
  };
}
