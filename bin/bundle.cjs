// Loads the bundle with V8's code cache, which halves the time to start. Node 20 offers that only through `vm.Script`.
const { readFileSync } = require('node:fs');
const { Script } = require('node:vm');

const bundleFile = `${__dirname}/../dist/millrace.cjs`;
const cacheFile = `${__dirname}/../dist/millrace.cache`;

function readCache() {
  try {
    return readFileSync(cacheFile);
  } catch {
    return undefined;
  }
}

/** V8 checks the cache itself, and ignores one that another version of Node wrote. */
function load() {
  const source = `(function (module, require, __filename, importModule) {${readFileSync(bundleFile, 'latin1')}\n})`;
  const script = new Script(source, { filename: bundleFile, cachedData: readCache() });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require, bundleFile, (name) => import(name));
  return { exports: bundle.exports, script, cacheFile };
}

module.exports = { load };
