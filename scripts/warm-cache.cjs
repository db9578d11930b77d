// Runs a few common commands, then saves the code that V8 compiled for them.
const { writeFileSync } = require('node:fs');

const { exports: millrace, script, cacheFile } = require('../bin/bundle.cjs').load();

const PROGRAM = 'if ($x > 1 && true) { $z = $x * 2 . "a" } @n[$shape] += 1; end { print strlen(@n) }';

async function warm() {
  await millrace.runOnProcess(['--csv', 'cat', 'then', 'put', PROGRAM, 'examples/shapes.csv']);
  await millrace.runOnProcess(['--c2j', 'sort', '-nr', 'x', 'then', 'head', '-n', '1', 'examples/shapes.csv']);
  writeFileSync(cacheFile, script.createCachedData());
}

warm();
