// Loads the program from one file of many parts, each with V8's code cache for it. Only the parts in use are read, since
// start-up time goes by the amount of code. Node 20 offers the cache only through `vm.Script`.
//
// The file holds the length of an index, the index as JSON, and scripts, each as its source and then its cache. A script
// gives one part, or several that are commonly used together, as functions by their names.
const { openSync, readSync } = require('node:fs');
const { Script } = require('node:vm');

const BUNDLE = `${__dirname}/../dist/millrace.bundle`;
const ENTRY = './entry.js';

/** Runs the entry and gives its exports. `scriptOf` compiles the script that has a part. */
function link(scriptOf) {
  const [parts, loaded] = [{}, new Map()];
  const isPart = (name) => name.startsWith('./');
  const importModule = async (name) => (isPart(name) ? load(name) : import(name));
  function load(name) {
    if (isPart(name) && !parts[name]) Object.assign(parts, scriptOf(name).runInThisContext());
    if (!loaded.has(name)) loaded.set(name, isPart(name) ? parts[name](load, importModule, BUNDLE) : require(name));
    return loaded.get(name);
  }
  return load(ENTRY);
}

/** V8 checks a cache itself, and ignores one that another version of Node wrote. */
function load() {
  const fd = openSync(BUNDLE);
  function read(position, length) {
    const bytes = Buffer.allocUnsafeSlow(length);
    readSync(fd, bytes, 0, length, position);
    return bytes;
  }
  const indexLength = read(0, 4).readUInt32LE();
  const index = JSON.parse(read(4, indexLength).toString('latin1'));
  return link((name) => {
    const [offset, sourceLength, cacheLength] = index[name];
    const bytes = read(4 + indexLength + offset, sourceLength + cacheLength);
    return new Script(bytes.toString('latin1', 0, sourceLength), {
      filename: name,
      cachedData: bytes.subarray(sourceLength),
    });
  });
}

module.exports = { BUNDLE, link, load };
