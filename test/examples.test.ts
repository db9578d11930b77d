import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, runExamples } from '../scripts/docs/mlr.mjs';
import { REFERENCE_PAGES } from '../scripts/docs/reference.mjs';
import { loadVerb, verbNames } from '../src/verbs/registry.ts';

/** Whether a command goes on in the next line: it ends inside quotes, or with a backslash or a pipe. */
function isUnfinished(command) {
  const bare = command.replace(/\\.|'[^']*'|"(?:[^"\\]|\\.)*"|(?<=\s)#.*?(?=\n|$)/gs, 'x');
  return /['"]|[\\|]$/.test(bare);
}

/** The commands in a page's console blocks, each with the output shown for it. */
function examplesIn(page) {
  const examples = [];
  for (const [, block] of page.matchAll(/^```console\n(.*?)^```$/gms)) {
    if (!block.startsWith('$ ')) throw new Error(`A console block must start with "$ ":\n${block}`);
    for (const line of block.slice(0, -1).split('\n')) {
      const last = examples.at(-1);
      if (last && isUnfinished(last.command)) last.command += `\n${line}`;
      else if (line.startsWith('$ ')) examples.push({ command: line.slice(2), output: '' });
      else last.output += `${line}\n`;
    }
  }
  return examples;
}

test('console blocks are read, and others are not', () => {
  const page = "```sh\n$ no\n```\n```console\n$ a 'b\n$ c' \\\n d # it's\nout\n\n$ e\n```\n";
  expect(examplesIn(page)).toEqual([
    { command: "a 'b\n$ c' \\\n d # it's", output: 'out\n\n' },
    { command: 'e', output: '' },
  ]);
});

test.each(verbNames())('the examples of %s run', async (name) => {
  const { examples } = await loadVerb(name);
  expect(examples).not.toHaveLength(0);
  for (const { status, output } of runExamples(examples)) expect(status, output).toBe(0);
});

const pages = ['', 'docs'].flatMap((folder) =>
  readdirSync(join(ROOT, folder))
    .filter((name) => name.endsWith('.md'))
    .map((name) => join(folder, name)),
);

// The reference pages show the verbs' examples, whose output `npm run docs -- --check` compares.
test.each(pages.filter((name) => !(name in REFERENCE_PAGES)))('%s shows real output', (name) => {
  const examples = examplesIn(readFileSync(join(ROOT, name), 'utf8'));
  const results = runExamples(examples.map(({ command }) => command));
  const ended = (output) => output.replace(/[^\n]$/, '$&\n');
  expect(results.map(({ output }, index) => ({ ...examples[index], output: ended(output) }))).toEqual(examples);
});
