// Takes the parts as JSON on standard input, runs a few common commands, and saves each part with the code that V8
// compiled for it. bin/bundle.cjs describes the file.
const { readFileSync, writeFileSync } = require('node:fs');
const { Script } = require('node:vm');
const { BUNDLE, link } = require('../bin/bundle.cjs');

const PROGRAM = 'if ($x > 1 && true) { $z = $x * 2 . "a" } @n[$shape] += 1; end { print strlen(@n) }';
const COMMANDS = [
  ['--csv', 'cat'],
  ['--icsv', '--odkvp', 'put', PROGRAM],
  ['--c2j', 'sort', '-nr', 'x', 'then', 'head', '-n', '1'],
  ['--c2p', 'stats1', '-a', 'sum,mean', '-f', 'x', '-g', 'shape', 'then', 'cut', '-f', 'shape'],
];

async function runCommands(millrace, afterEach = () => {}) {
  for (const words of COMMANDS) {
    await millrace.runOnProcess(['--norc', ...words, 'examples/shapes.csv']);
    afterEach();
  }
}

async function write(sources) {
  const sourceOf = (names) => `({${names.map((name) => `"${name}":${sources[name]}`)}})`;
  // A script costs more than a small part does, so the parts that each command is the first to use share one.
  const groups = [[]];
  const trial = link((name) => {
    groups.at(-1).push(name);
    return new Script(sourceOf([name]));
  });
  await runCommands(trial, () => groups.push([]));
  const common = new Set(groups.flat());
  for (const name of Object.keys(sources)) if (!common.has(name)) groups.push([name]);

  const scripts = groups.map((names) => new Script(sourceOf(names), { filename: names[0] }));
  await runCommands(link((name) => scripts[groups.findIndex((names) => names.includes(name))]));

  const index = {};
  const pieces = [];
  let offset = 0;
  groups.forEach((names, i) => {
    const [source, cache] = [Buffer.from(sourceOf(names)), scripts[i].createCachedData()];
    for (const name of names) index[name] = [offset, source.length, cache.length];
    pieces.push(source, cache);
    offset += source.length + cache.length;
  });
  const head = Buffer.from(`....${JSON.stringify(index)}`);
  head.writeUInt32LE(head.length - 4);
  writeFileSync(BUNDLE, Buffer.concat([head, ...pieces]));
}

write(JSON.parse(readFileSync(0, 'utf8')));
