import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith, mlr, run } from '../harness.ts';

function convert(folder, name, target) {
  const profile = `-env:UserInstallation=file://${folder}/profile`;
  execFileSync('soffice', [profile, '--headless', '--convert-to', target, name], { cwd: folder, stdio: 'pipe' });
}

const text = (value) => `<table:table-cell office:value-type="string"><text:p>${value}</text:p></table:table-cell>`;
const typed = (type, attribute, value, style = 'Default') =>
  `<table:table-cell table:style-name="${style}" office:value-type="${type}" office:${attribute}="${value}"/>`;
const formula = (source) => `<table:table-cell table:formula="of:=${source}"/>`;
const style = (name, kind, parts) =>
  `<number:${kind}-style style:name="n${name}">${parts.map((part) => `<number:${part} number:style="long"/>`).join('<number:text>-</number:text>')}</number:${kind}-style>` +
  `<style:style style:name="${name}" style:family="table-cell" style:data-style-name="n${name}"/>`;

const CELLS = {
  code: [text('007'), '007'],
  digits: [text('12'), '12'],
  words: [text('é 😀 &lt;&amp;&gt;'), 'é 😀 <&>'],
  blank: ['<table:table-cell/>', ''],
  number: [typed('float', 'value', '-1.25'), -1.25],
  day: [typed('date', 'date-value', '2024-02-29', 'day'), '2024-02-29'],
  old: [typed('date', 'date-value', '1850-06-01', 'day'), '1850-06-01'],
  moment: [typed('date', 'date-value', '2024-02-29T13:14:15', 'moment'), '2024-02-29T13:14:15'],
  time: [typed('time', 'time-value', 'PT13H14M15S', 'time'), '13:14:15'],
  sum: [formula('1+2'), 3],
  joined: [formula('&quot;é&quot;&amp;1'), 'é1'],
  fault: [formula('1/0'), '#DIV/0!'],
};

function flatSpreadsheet() {
  const spaces = { office: 'office', table: 'table', text: 'text', style: 'style', number: 'datastyle' };
  const declared = Object.entries(spaces).map(
    ([key, name]) => `xmlns:${key}="urn:oasis:names:tc:opendocument:xmlns:${name}:1.0"`,
  );
  const [date, time] = [
    ['year', 'month', 'day'],
    ['hours', 'minutes', 'seconds'],
  ];
  const row = (cells) => `<table:table-row>${cells.join('')}</table:table-row>`;
  return `<?xml version="1.0" encoding="UTF-8"?>
<office:document ${declared.join(' ')} xmlns:of="urn:oasis:names:tc:opendocument:xmlns:of:1.2" office:version="1.2" office:mimetype="application/vnd.oasis.opendocument.spreadsheet">
<office:automatic-styles>${style('day', 'date', date)}${style('moment', 'date', [...date, ...time])}${style('time', 'time', time)}</office:automatic-styles>
<office:body><office:spreadsheet><table:table table:name="Cover">${row([text('title')])}</table:table>
<table:table table:name="Données">${row(Object.keys(CELLS).map(text))}${row(Object.values(CELLS).map(([xml]) => xml))}</table:table>
</office:spreadsheet></office:body></office:document>`;
}

test.each(['xlsx', 'xls', 'ods'])("LibreOffice's %s is read", async (kind) => {
  const folder = folderWith({ 'a.fods': flatSpreadsheet() });
  convert(folder, 'a.fods', kind);
  const expected = Object.fromEntries(Object.entries(CELLS).map(([key, [, value]]) => [key, value]));
  expect(JSON.parse(await mlr(`--i${kind} --sheet Données --ojson cat ${folder}/a.${kind}`))).toEqual([expected]);
});

test('LibreOffice reads our xlsx', async () => {
  const first = '{"a": "=1+1", "b": 1.5, "c": 9007199254740993, "d": " é😀<&_x0041_\\n.", "e": true}';
  const more = Array.from({ length: 20_000 }, (_, i) => i);
  const { bytes } = await run('--ijson --oxlsx cat', first + more.map((i) => `{"f": "0${i}", "b": ${i}}`).join(''));
  const folder = folderWith({ 'a.xlsx': bytes });
  // UTF-8, with every text cell in quotes.
  convert(folder, 'a.xlsx', 'csv:Text - txt - csv (StarCalc):44,34,76,1,,0,true');
  expect(readFileSync(`${folder}/a.csv`, 'utf8')).toBe(
    `"a","b","c","d","e","f"\n"=1+1",1.5,"9007199254740993"," é😀<&_x0041_\n.",TRUE,\n${more.map((i) => `,${i},,,,"0${i}"\n`).join('')}`,
  );
});
