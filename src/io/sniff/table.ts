import { rowsOf, type Sample, type SampleRow } from './sample.ts';

/** Where the table of a CSV or TSV file starts, and what separates its cells. */
interface Table {
  separator: string;
  header: SampleRow;
  /** The first line of a title above the header. */
  title?: string;
}

export const SEPARATORS = [',', ';', '\t', '|'];
const MOST_TITLE_ROWS = 20;
const MOST_ROWS = 200;

export const isNumberLike = (cell: string): boolean => /^[-+]?[.,]?\d[\d.,]*(?:e[-+]?\d+)?$/i.test(cell);
const isYear = (cell: string): boolean => /^(?:19|20)\d\d$/.test(cell);

function agree(header: SampleRow, body: readonly SampleRow[]): boolean {
  const agreeing = body.filter(({ cells }) => cells.length === header.cells.length).length;
  return header.cells.length > 1 && 2 * agreeing >= body.length;
}

/** Whether these rows could be a title and remarks, and not a table of their own, which must never be dropped. */
function isPreamble(rows: readonly SampleRow[], header: SampleRow): boolean {
  const wide = rows.filter(({ filled, cells }) => filled > 1 && !cells[0].endsWith(':'));
  if (rows.some(({ filled, cells }) => filled > 0 && (cells[0] === '' || isNumberLike(cells[0])))) return false;
  if (rows.every(({ filled }) => filled <= 1)) return true;
  return header.followsGap && wide.length <= 1 && rows.every(({ filled }) => filled < header.filled);
}

/** The header, if one of the first rows looks like one and those above it like a title. */
function headerUnderTitle(rows: readonly SampleRow[], isUsualSeparator: boolean): SampleRow | undefined {
  for (let i = 1; i < Math.min(rows.length, MOST_TITLE_ROWS); i++) {
    const [above, header, body] = [rows.slice(0, i), rows[i], rows.slice(i + 1)];
    const { cells, filled } = header;
    if (filled < 2 || 2 * filled <= cells.length || !agree(header, body) || !isPreamble(above, header)) continue;
    if (isNumberLike(cells[0]) || cells.some((cell) => isNumberLike(cell) && !isYear(cell))) continue;
    if (body.length === 0 && !(header.followsGap && (isUsualSeparator || cells.length > 2))) continue;
    const namesNumbers = cells.some((name, column) => {
      const values = body.map((row) => row.cells[column] ?? '').filter((cell) => cell !== '');
      return !isNumberLike(name) && values.length > 0 && 2 * values.filter(isNumberLike).length > values.length;
    });
    // One column whose values hold semicolons is a sound file, so it takes more to call its header a title.
    const isSoundAsItIs = !isUsualSeparator && rows[0].cells.length === 1;
    const looksTitled = cells.length > 2 || rows[0].cells[0].includes(' ');
    if (header.followsGap || namesNumbers || (looksTitled && !isSoundAsItIs)) return header;
  }
  return undefined;
}

function tableWith(sample: Sample, separator: string, isUsual: boolean): Table | undefined {
  const { implicitHeader, allowRagged, skipLines } = sample.options;
  const rows = rowsOf(sample, separator, MOST_ROWS);
  if (rows.length === 0) return undefined;
  const isPlain = allowRagged ? rows[0].cells.length > 1 : agree(rows[0], rows.slice(1));
  const mayHaveTitle = !implicitHeader && !allowRagged && skipLines === undefined && !(isPlain && rows[0].filled > 1);
  const header = mayHaveTitle ? headerUnderTitle(rows, isUsual) : undefined;
  if (header) return { separator, header, title: rows.find(({ filled }) => filled > 0)?.cells[0] };
  return isPlain ? { separator, header: rows[0] } : undefined;
}

/** The table that starts earliest. `usual` is the separator to expect, and `others` are those that it may be instead. */
export function findTable(sample: Sample, usual: string, others: readonly string[]): Table | undefined {
  const [header, row = header] = rowsOf(sample, usual, 2);
  if (header === undefined) return undefined;
  const hasForeignQuotes = header.cells.some((cell) => /[;\t|]"/.test(cell));
  if (header.filled > 1 && row.cells.length === header.cells.length && !hasForeignQuotes)
    return { separator: usual, header };
  let best = tableWith(sample, usual, true);
  for (const separator of others) {
    const table = sample.text.includes(separator) ? tableWith(sample, separator, false) : undefined;
    if (!table) continue;
    const { line, cells, hasBareComma } = table.header;
    // A header with a separating comma is taken as it is, unless the rows show that to be wrong.
    if (usual === ',' && hasBareComma && (sample.options.allowRagged || cells.length <= header.cells.length)) continue;
    const isWider = best?.separator === usual ? !hasBareComma : cells.length > (best?.header.cells.length ?? 0);
    if (!best || line < best.header.line || (line === best.header.line && isWider)) best = table;
  }
  return best;
}

/** Whether the sample, read with no guess, already gives a record; or else holds all that a guess could use. */
export function showsTable(sample: Sample, usual: string, others: readonly string[]): boolean {
  const { implicitHeader, allowRagged } = sample.options;
  const rows = rowsOf(sample, usual, MOST_TITLE_ROWS);
  if (rows.length < 2) return rows.length === 1 && Boolean(implicitHeader);
  if (allowRagged || rows[0].cells.length === rows[1].cells.length || rows.length === MOST_TITLE_ROWS) return true;
  return rows[0].filled > 1 && !rows[1].followsGap ? true : findTable(sample, usual, others) !== undefined;
}

/** What is likely wrong with reading a table as it stands, though not so surely that it is read in another way. */
export function doubtAbout({ separator, header }: Table, sample: Sample): string | undefined {
  const { format, implicitHeader, skipLines } = sample.options;
  if (format === 'tsv' && header.cells.every((cell) => /^".*"$/.test(cell)))
    return 'the header is in quotes, which TSV keeps as text; --icsv --ifs tab removes them';
  if (implicitHeader || skipLines !== undefined || header.cells.slice(1).every(Boolean)) return undefined;
  const [next, data] = rowsOf(sample, separator, MOST_TITLE_ROWS).filter(({ line }) => line > header.line);
  if (!data?.cells.some(isNumberLike) || next.cells.some((cell) => cell === '' || isNumberLike(cell))) return undefined;
  return 'the header has gaps, and the row under it looks like one too; --skip-lines N chooses the header';
}
