import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../../scripts/docs/mlr.mjs';
import { folderWith } from '../harness.ts';
import { run, tarball } from './package.ts';

const read = (name) => readFileSync(join(ROOT, name), 'utf8');

/** Each TypeScript block of the page, with the block of output that follows it, if one does. */
const examples = [...read('docs/library.md').matchAll(/^```ts\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms)].map(
  ([, code, output = ''], i) => ({ name: `example-${i}`, code, output }),
);

/** Misuses that the types must refuse. This file also compiles without Node's types. */
const MISUSES = `import { defineFunction, defineVerb, type MillraceError, records } from 'millrace';
// @ts-expect-error: words come in an array
records('cat');
// @ts-expect-error: only a data error has a line
export const lineOf = (error: MillraceError): number => error.line;
export const narrow = defineFunction({ summary: '', call: (text: string, n: number) => text.repeat(n) });
export const verb = defineVerb({
  summary: '',
  options: { n: { flag: '-n', type: 'integer', help: '' }, m: { flag: '-m', type: 'integer', help: '', default: 1 } },
  // @ts-expect-error: n may be left out
  create: ({ n }) => ({ record: () => void n.toFixed() }),
});
export const sure = (options: Parameters<typeof verb.create>[0]): number => options.m;
`;

test('another TypeScript project compiles and runs the examples of docs/library.md', () => {
  const compilerOptions = { strict: true, skipLibCheck: false, module: 'nodenext', target: 'es2022', outDir: 'out' };
  const project = folderWith({
    'package.json': JSON.stringify({ name: 'consumer', private: true, type: 'module' }),
    'tsconfig.json': JSON.stringify({ compilerOptions: { ...compilerOptions, types: ['node'] } }),
    'bare.json': JSON.stringify({ compilerOptions: { ...compilerOptions, types: [] }, files: ['misuses.ts'] }),
    'misuses.ts': MISUSES,
    ...Object.fromEntries(examples.map(({ name, code }) => [`${name}.ts`, code])),
  });
  cpSync(join(ROOT, 'examples'), join(project, 'examples'), { recursive: true });
  const { devDependencies } = JSON.parse(read('package.json'));
  const tools = ['typescript', '@types/node'].map((name) => `${name}@${devDependencies[name]}`);
  run(project, 'npm', 'install', '--no-audit', '--no-fund', tarball(), ...tools);
  for (const config of ['tsconfig.json', 'bare.json']) run(project, 'node_modules/.bin/tsc', '-p', config);

  expect(examples.length).toBeGreaterThan(4);
  for (const { name, code, output } of examples)
    expect(run(project, process.execPath, `out/${name}.js`), code).toBe(output);
  const { name } = examples.find(({ code }) => code.includes('const total'));
  const words = ['--norc', '--js', `out/${name}.js`, '--ojsonl', 'total', '-f', 'sides', 'examples/sides.csv'];
  expect(run(project, 'node_modules/.bin/mlr', ...words)).toMatch(/"sides": 4\}\n\{"sides": 7\}\n$/);
});
