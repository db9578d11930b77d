import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, mlr } from '../../harness.ts';

const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');
const data = read('data.csv');
const cases = JSON.parse(read('expected.json'));
const recordsOf = async (command) => JSON.parse(await mlr(`--icsv --ojson ${command}`, data));

function expectColumns(records, columns) {
  for (const [name, values] of Object.entries(columns)) {
    const found = records.map((record) => (['', 'NA'].includes(record[name]) ? null : record[name]));
    expect(found, name).toEqual(values.map((value) => (typeof value === 'number' ? expect.closeTo(value, 9) : value)));
  }
}

test.each(cases.filter(({ command }) => !/^(boost|plot)/.test(command)))('$command', async ({ command, columns }) => {
  expectColumns(await recordsOf(command), columns);
});

test.each(cases.filter(({ command }) => command.startsWith('boost')))('$command', async ({ command, columns }) => {
  const model = join(folderWith(), 'model.json');
  await recordsOf(`${command} --model ${model}`);
  expectColumns(await recordsOf(`boost predict --model ${model}`), columns);
});

// With two series the terminal spells out each bin. A second copy of the data would change Sturges' count, so the
// records are split between the series.
test.each(cases.filter(({ command }) => command.startsWith('plot')))('$command', async ({ command, columns }) => {
  const chart = await mlr(`--icsv ${command} -g g`, data);
  const bins = [...chart.matchAll(/^ *(\S+) to (\S+) ┤\D*(\d+)\n *│\D*(\d+)$/gm)].map((bin) =>
    bin.slice(1).map(Number),
  );
  expect([bins[0][0], ...bins.map(([, high]) => high)]).toEqual(columns.breaks);
  expect(bins.map(([, , a, b]) => a + b)).toEqual(columns.counts);
});
