import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Random } from '../../../src/values/random.ts';
import { failure, folderWith, mlr, run } from '../../harness.ts';
import { refusals } from '../table.ts';

const newPath = () => join(folderWith(), 'model.json');
const jsonOf = async (command, records = []) => JSON.parse(await mlr(`--json ${command}`, JSON.stringify(records)));
const rows = (count, make) => Array.from({ length: count }, (_, i) => make(i));

async function trained(flags, records) {
  const path = newPath();
  const report = await jsonOf(`boost train --model ${path} ${flags}`, records);
  const predict = async (others) =>
    (await jsonOf(`boost predict --model ${path}`, others)).map(({ predicted }) => predicted);
  return { path, report, predict };
}

const rmse = (predictions, records) =>
  Math.sqrt(records.reduce((sum, { y }, i) => sum + (y - predictions[i]) ** 2, 0) / records.length);

function friedman(count, random) {
  return rows(count, () => {
    const [a, b, c, d, noise] = rows(5, () => random.fraction());
    return { a, b, c, d, noise, y: 10 * Math.sin(Math.PI * a * b) + 20 * (c - 0.5) ** 2 + 10 * d + random.fraction() };
  });
}

test('it beats regress on non-linear rows that it was not trained on', async () => {
  const random = new Random(8);
  const [seen, unseen] = [friedman(2000, random), friedman(500, random)];
  const { path, report, predict } = await trained('-y y', seen);
  const terms = await jsonOf('regress -y y -x a,b,c,d,noise', seen);
  const linear = unseen.map((row) => terms.reduce((sum, { term, estimate }) => sum + estimate * (row[term] ?? 1), 0));
  expect(rmse(await predict(unseen), unseen)).toBeLessThan(rmse(linear, unseen) / 2);

  expect(rmse(await predict(seen), seen)).toBeCloseTo(report[0].rmse, 9);
  const shares = JSON.parse(await mlr(`--ojson boost importance --model ${path}`));
  expect(shares.map(({ field }) => field)).toEqual(['d', expect.anything(), expect.anything(), 'c', 'noise']);
  expect(shares.reduce((sum, { importance }) => sum + importance, 0)).toBeCloseTo(1, 12);
});

test('text and gaps predict classes, and a new level counts as a gap', async () => {
  const kinds = { ant: 'insect', cod: 'fish', bee: 'insect', eel: 'fish', '': 'unknown', NA: 'unknown' };
  const records = rows(120, (i) => Object.entries(kinds)[i % 6]).map(([animal, y]) => ({ animal, y }));
  const { report, predict } = await trained('-y y', [...records, { animal: 'ant', y: 'NA' }]);
  expect(report).toMatchObject([{ task: 'classes', n: 120, trees: 300, accuracy: 1 }]);
  const animals = ['bee', 'eel', '', 'constructor'].map((animal) => ({ animal }));
  expect(await predict(animals)).toEqual(['insect', 'fish', 'unknown', 'unknown']);
});

test('a missing number goes the way that training showed', async () => {
  const { predict } = await trained(
    '-y y',
    rows(90, (i) => ({ x: [1, 2, ''][i % 3], y: i % 3 === 1 ? 0 : 1 })),
  );
  expect(await predict([{ x: -5 }, { x: 9 }, { x: 'NA' }])).toEqual([1, 0, 1]);
});

test('--task and --categorical overrule what the values look like', async () => {
  const records = rows(60, (i) => ({ x: [1, 2, '3+'][i % 3], y: i % 3 }));
  const { report, predict } = await trained('-y y --task classes --categorical x', records);
  expect(report[0].task).toBe('classes');
  expect(await predict(records.slice(0, 3))).toEqual([0, 1, 2]);
  expect(
    (
      await trained(
        '-y y --task regression',
        rows(30, (x) => ({ x, y: x % 2 })),
      )
    ).report[0].task,
  ).toBe('regression');
});

test('rare levels past the limit are noted', async () => {
  const input = rows(300, (i) => `id=k${i},y=${i}\n`).join('');
  expect((await run(`boost train --model ${newPath()} -y y -n 1`, input)).stderr).toContain('"id" has 300 values');
});

test('each group has a model, and a new group gets no prediction', async () => {
  const records = rows(80, (i) => ({ g: i % 2, x: i >> 1, y: i % 2 === Number(i < 40) ? 'p' : 'q' }));
  const { predict } = await trained('-y y -g g', records);
  expect(await predict([0, 1, 2].map((g) => ({ g, x: 0 })))).toEqual(['q', 'p', '']);
});

test('a model is replaced through a link, and not by a run that fails', async () => {
  const folder = folderWith({ 'real.json': 'old' });
  const [real, link] = [join(folder, 'real.json'), join(folder, 'link.json')];
  symlinkSync(real, link);
  await failure(`boost train --model ${link} -y y`, 'x=1,y=1\n');
  expect(readFileSync(real, 'utf8')).toBe('old');
  await mlr(`boost train --model ${link} -y y --min-leaf 1`, 'x=1,y=1\nx=2,y=5\n');
  expect(JSON.parse(readFileSync(real, 'utf8'))).toMatchObject({ format: 'millrace-boost', version: 1 });
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
  expect(readdirSync(folder).sort()).toEqual(['link.json', 'real.json']);
});

// Users have such files, so this must never change.
const VERSION_1 = `{"format":"millrace-boost","version":1,"target":"y","predictors":[{"name":"x"},{"name":"k","levels":["a","b"]}],
"settings":{"rounds":1,"depth":2,"rate":0.1,"minLeaf":1},"groupBy":[],"forests":[{"group":[],"base":[10],"trees":[[
{"predictor":0,"threshold":2.5,"missing":"right","left":1,"right":2,"gain":3},1,
{"predictor":1,"levels":[1],"missing":"right","left":3,"right":4,"gain":1},2,3]]}]}`;

function modelWith(text) {
  const path = newPath();
  writeFileSync(path, text);
  return path;
}

test('a model of format version 1 is read', async () => {
  const path = modelWith(VERSION_1);
  const command = `boost predict --model ${path} -o p then cut -f p`;
  expect(await mlr(command, 'x=2.5,k=b\nx=3,k=b\nx=,k=a\n')).toBe('p=11\np=12\np=13\n');
  expect((await run(command, 'x=1\n')).stderr).toContain('no field "k"');
  expect(await failure(command, 'z=1\n')).toContain("none of the model's predictors");
  expect(await failure(command, 'x=two,k=a\n')).toContain('not a number');
  expect(await mlr(`boost importance --model ${path}`)).toBe(
    'field=x,importance=0.75,splits=1\nfield=k,importance=0.25,splits=1\n',
  );
});

test.each([
  ['"version":1', '"version":2', 'needs a newer Millrace'],
  ['"version":1,', '', '"version" is missing'],
  ['millrace-boost', 'other', 'is not a model'],
  [/.*/s, 'null', 'is not a model'],
  [/.{9}$/, '', 'not valid JSON'],
  ['"left":3', '"left":2', 'is damaged'],
  ['"right":4', '"right":5', 'is damaged'],
  ['"predictor":1', '"predictor":2', 'is damaged'],
  ['"threshold":2.5', '"threshold":"2.5"', 'is damaged'],
  ['"base":[10]', '"base":[]', 'is damaged'],
  [',2,3]', ',2,null]', 'is damaged'],
  ['{"name":"x"}', 'null', '"predictors"'],
])('a model with %s changed to %s is refused', async (from, to, message) => {
  const path = modelWith(VERSION_1.replace(from, to));
  const error = await failure(`boost predict --model ${path}`, 'x=1,k=a\n');
  expect(error).toContain(path);
  expect(error).toContain(message);
});

const train = 'boost train --model no/such/folder.json';
refusals([
  [train, 'train needs -y'],
  [`${train} -y y -x x,y`, 'cannot predict itself'],
  [`${train} -y y --rate 0`, '--rate must be above 0'],
  [`${train} -y y`, 'too few records'],
  [`${train} -y y`, 'too few records: 3, where --min-leaf 10 needs at least 20', 'x=1,y=1 x=2,y=2 x=3,y=3'],
  [`${train} -y y`, 'too few classes', 'x=1,y=a'],
  [`${train} -y y`, 'no field to predict', 'y=1'],
  [`${train} -y z`, 'has a field "z"', 'x=1,y=1'],
  [`${train} -y y -x z`, 'has a field "z"', 'x=1,y=1'],
  [`${train} -y y`, 'mixes numbers and text: "1", and then "n/a" in record 2', 'x=1,y=1 x=n/a,y=2'],
  [`${train} -y y --task regression`, 'not a number', 'x=1,y=a'],
  [`${train} -y y --min-leaf 1`, 'cannot write no/such/folder.json', 'x=1,y=1 x=2,y=2'],
  ['boost predict --model no-such.json', 'cannot read the model no-such.json'],
  ['boost predict --model m.json --depth 2', '--depth goes with train'],
]);
