// Compiles the source to the parts that bin/bundle.cjs loads. esbuild splits it at each `import()`, which it can do only
// for ES modules. Node 20 caches compiled code only for scripts, so each part's imports and exports are then rewritten.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { build, transform } from 'esbuild';

const IMPORT = /^import (?:\{([^}]*)\} from )?"([^"]+)";$/gm;
const EXPORT = /^export \{([^}]*)\};$/m;
const DYNAMIC_IMPORT = /\bimport\((?=\s*")/g;

/** The pairs in a list such as `a, b as c`. */
const pairsIn = (list = '') => [...list.matchAll(/([\w$]+)(?: as ([\w$]+))?/g)].map(([, a, b = a]) => [a, b]);

/** An `export let` must be read through its part each time; any other import is copied to a constant. */
function asScript(code, changing) {
  const define = { 'import.meta.url': '__filename' };
  const imports = [];
  const body = code
    .replace(IMPORT, (_, list, path) => {
      const part = `part$${imports.length}`;
      const [live, fixed] = [true, false].map((is) => pairsIn(list).filter(([name]) => changing.has(name) === is));
      for (const [name, local] of live) define[local] = `${part}.${name}`;
      imports.push(`const ${part} = load("${path}"), {${fixed.map((pair) => pair.join(':'))}} = ${part};`);
      return '';
    })
    .replace(DYNAMIC_IMPORT, 'importModule(');
  const members = pairsIn(EXPORT.exec(body)?.[1]).map(([local, name]) =>
    changing.has(name) ? `get ${name}() { return ${local}; }` : `${name}: ${local}`,
  );
  const text = `(function (load, importModule, __filename) {
    "use strict"; ${imports.join('')} ${body.replace(EXPORT, '')}
    return {${members}}; })`;
  return { text, define, importCount: imports.length + (code.match(DYNAMIC_IMPORT)?.length ?? 0) };
}

/** The loader reads Latin-1, which is quickest, and esbuild leaves regex literals unescaped. */
const inAscii = (text) =>
  text.replace(/[\x80-\uffff]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Gives the source of each part by its name, and the notices of the packages that are compiled in. */
export async function compileParts(entry, external) {
  const { outputFiles, metafile } = await build({
    entryPoints: [entry],
    outdir: 'dist',
    write: false,
    metafile: true,
    bundle: true,
    splitting: true,
    chunkNames: '[hash]',
    format: 'esm',
    platform: 'node',
    target: 'node20',
    legalComments: 'external',
    external,
    logLevel: 'warning',
  });
  const ownSources = Object.keys(metafile.inputs).filter((path) => path.startsWith('src/'));
  const changing = new Set(
    ownSources.flatMap((path) => readFileSync(path, 'utf8').match(/(?<=^export let )\w+/gm) ?? []),
  );
  const isPart = ({ path }) => path.endsWith('.js');
  const parts = outputFiles.filter(isPart).map(async ({ path, text: code }) => {
    const name = basename(path);
    const { text, define, importCount } = asScript(code, changing);
    if (importCount !== metafile.outputs[`dist/${name}`].imports.length)
      throw new Error(`${name} has an import that is not "import {...} from" or "import('...')".`);
    const small = await transform(text, { define, minifyWhitespace: true, lineLimit: 200, target: 'node20' });
    return [`./${name}`, inAscii(small.code.replace(/;\s*$/, ''))];
  });
  const notices = outputFiles.filter((file) => !isPart(file)).map(({ text }) => text);
  return { parts: Object.fromEntries(await Promise.all(parts)), notices: notices.join('') };
}
