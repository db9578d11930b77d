// Builds dist/: the WebAssembly scanner, one CommonJS bundle, V8's code cache for it, the library's entry with its
// types, and the manual page.
// With --if-stale, it does nothing when dist/ is newer than every source.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { manualPage } from './docs/manual.mjs';
import { readCatalog } from './docs/mlr.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const ASSEMBLY = 'src/io/scanner/assembly';
const BINARIES = 'build/scanner-binaries.js';
const BUNDLE = 'dist/millrace.cjs';

function isStale(target, ...sources) {
  if (!existsSync(target)) return true;
  const files = sources.flatMap((source) =>
    statSync(source).isDirectory()
      ? readdirSync(source, { recursive: true }).map((name) => join(source, name))
      : source,
  );
  return files.some((file) => statSync(file).mtimeMs > statSync(target).mtimeMs);
}

async function compileScanner(...flags) {
  const { main } = await import('assemblyscript/asc');
  const file = 'build/scanner.wasm';
  const options = ['--outFile', file, '-O3', '--runtime', 'stub', '--noAssert', '--use', 'abort=', ...flags];
  const { error, stderr } = await main([`${ASSEMBLY}/index.ts`, ...options]);
  if (error) throw new Error(stderr.toString());
  return readFileSync(file, 'base64');
}

/** Code run through `vm.Script` cannot call `import()`, so each such call on a dependency goes through the launcher. */
const importThroughLauncher = {
  name: 'import-through-launcher',
  setup(plugin) {
    plugin.onResolve({ filter: /^[^.#]/ }, ({ path, kind }) =>
      kind === 'dynamic-import' ? { path, namespace: 'launcher' } : undefined,
    );
    plugin.onLoad({ filter: /./, namespace: 'launcher' }, ({ path }) => ({
      contents: `exports.then = (resolve, reject) => importModule(${JSON.stringify(path)}).then(resolve, reject);`,
    }));
  },
};

/** The entry holds only the caller's side of the library. The work is done by the bundle, on a thread. */
async function buildLibrary() {
  const common = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning' };
  await build({ ...common, entryPoints: ['src/index.ts'], outfile: 'dist/index.js', format: 'esm' });
  // These two files are all that the public types need, so no internal type can slip out.
  const only = ['src/index.ts', 'src/support/api.ts', '--noResolve', '--noCheck', '--ignoreConfig'];
  const emit = ['--declaration', '--emitDeclarationOnly', '--strict', '--rootDir', 'src', '--outDir', 'dist/types'];
  execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', ...only, ...emit], { stdio: 'inherit' });
  const types = 'dist/types/index.d.ts';
  writeFileSync(types, readFileSync(types, 'utf8').replaceAll(".ts';", ".js';"));
}

if (!process.argv.includes('--if-stale') || isStale(BUNDLE, 'src', 'scripts', 'package.json')) {
  mkdirSync('build', { recursive: true });
  if (isStale(BINARIES, ASSEMBLY)) {
    const binaries = {
      simd: await compileScanner('--enable', 'simd'),
      scalar: await compileScanner('--disable', 'simd'),
    };
    writeFileSync(BINARIES, `export default ${JSON.stringify(binaries)};\n`);
  }
  rmSync('dist', { recursive: true, force: true });
  await build({
    entryPoints: ['src/cli/entry.ts'],
    outfile: BUNDLE,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    target: 'node20',
    minifySyntax: true,
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: 'linked',
    external: Object.keys(manifest.dependencies),
    define: { 'import.meta.url': '__filename' },
    plugins: [importThroughLauncher],
    logLevel: 'warning',
  });
  // The launcher reads the bundle as Latin-1, which is quickest, and esbuild leaves regex literals unescaped.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(BUNDLE, readFileSync(BUNDLE, 'utf8').replace(/[\x80-\uffff]/g, escaped));
  execFileSync(process.execPath, ['scripts/warm-cache.cjs'], { stdio: ['ignore', 'ignore', 'inherit'] });
  await buildLibrary();
  const manual = manualPage(readCatalog(), manifest.description);
  for (const path of manifest.man) writeFileSync(path, manual);
}
