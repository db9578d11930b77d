import type { Curve } from '../../stats/models/curve.ts';
import { type BarChart, type Chart, type Histogram, type PointChart, shown } from './chart.ts';
import { Grid } from './grid.ts';
import { barLines } from './text-bars.ts';
import { alignedRight, axisLines, centered, legendLines, MARKS, painted, type Screen } from './text-parts.ts';
import {
  type Axis,
  areWhole,
  axisAcross,
  axisAlong,
  axisOver,
  captionOf,
  labelsFor,
  type Range,
  rangeOf,
  type Scale,
  shareOf,
} from './ticks.ts';

/** A lone series with more points than this is drawn in Braille, which has eight dots to a character. */
const MOST_MARKED_POINTS = 200;
const BRAILLE_BITS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
const BLOCKS = ' ▁▂▃▄▅▆▇█';

/** The y axis, with the same number of rows between each two ticks. */
interface Frame {
  axis: Axis;
  rowsPerTick: number;
  /** The rows from the lowest tick to the highest. */
  span: number;
  left: number;
  columns: number;
}

function frameFor(range: Range, rows: number, scale: Scale, { width }: Screen): Frame {
  const stepsOf = (axis: Axis): number => axis.ticks.length - 1;
  let count = Math.max(1, Math.round(rows / 3));
  let axis: Axis;
  do axis = axisOver(range, count--, { ...scale, endsOnTicks: true });
  while (count > 0 && stepsOf(axis) * 2 > rows);
  const rowsPerTick = Math.max(1, Math.floor(rows / stepsOf(axis)));
  const left = Math.min(Math.max(...axis.ticks.map(({ label }) => label.length)), width >> 1) + 1;
  return { axis, rowsPerTick, span: rowsPerTick * stepsOf(axis), left, columns: width - left - 1 };
}

/** Puts the title and the y axis on `rows`, the first of which has the highest tick. */
function framed(
  { title, yLabel }: Chart,
  { axis, rowsPerTick, left }: Frame,
  rows: string[],
  screen: Screen,
): string[] {
  const lines = rows.map((row, i) => {
    const tick = i % rowsPerTick === 0 ? axis.ticks.at(-1 - i / rowsPerTick) : undefined;
    return `${alignedRight(shown(tick?.label ?? '', left - 1), left - 1)} ${tick ? '┤' : '│'}${row}`;
  });
  return [...centered(title, left, screen), ...(yLabel === '' ? [] : [shown(yLabel, screen.width)]), ...lines];
}

/** Calls `dot` for each point of a curve on a grid, and with `joins` for those between. */
function trace(
  { xs, ys }: Curve,
  place: { x(value: number): number; y(value: number): number },
  joins: boolean,
  dot: (x: number, y: number) => void,
): void {
  let [lastX, lastY] = [0, 0];
  for (let i = 0; i < xs.length; i++) {
    const [x, y] = [place.x(xs[i]), place.y(ys[i])];
    const steps = joins && i > 0 ? Math.ceil(Math.max(Math.abs(x - lastX), Math.abs(y - lastY))) : 0;
    for (let step = 1; step < steps; step++)
      dot(Math.round(lastX + ((x - lastX) * step) / steps), Math.round(lastY + ((y - lastY) * step) / steps));
    dot(Math.round(x), Math.round(y));
    [lastX, lastY] = [x, y];
  }
}

function pointLines(chart: PointChart, screen: Screen): string[] {
  const { kind, series, hasDates } = chart;
  const [xs, ys] = [series.map((curve) => curve.xs), series.map((curve) => curve.ys)];
  const frame = frameFor(rangeOf(ys), screen.height - 1, { isWhole: areWhole(ys) }, screen);
  const { span, left, columns } = frame;
  const endsOnTicks = kind === 'scatter' && !hasDates;
  const xAxis = axisAcross(rangeOf(xs), columns, { hasDates, isWhole: areWhole(xs, hasDates), endsOnTicks });
  const columnOf = (value: number): number => shareOf(xAxis, value) * (columns - 1);
  const rowOf = (value: number): number => (1 - shareOf(frame.axis, value)) * span;

  const isFine = series.length === 1 && xs[0].length > (kind === 'line' ? 1 : MOST_MARKED_POINTS);
  /** Braille dots, or else one more than the number of a series. */
  const cells = new Uint8Array((span + 1) * columns);
  if (isFine) {
    const place = { x: (x: number) => columnOf(x) * 2 + 0.5, y: (y: number) => rowOf(y) * 4 + 1.5 };
    trace(series[0], place, kind === 'line', (x, y) => {
      cells[(y >> 2) * columns + (x >> 1)] |= BRAILLE_BITS[(y & 3) * 2 + (x & 1)];
    });
  } else {
    const { totals, owners, add } = new Grid(cells.length);
    for (const [index, curve] of series.entries())
      trace(curve, { x: columnOf, y: rowOf }, kind === 'line', (x, y) => add(y * columns + x, index));
    cells.set(owners.map((owner, at) => (totals[at] > 0 ? owner + 1 : 0)));
  }

  const glyphOf = (cell: number): string =>
    isFine ? painted(String.fromCharCode(0x2800 + cell), 0, screen) : painted(MARKS[cell - 1], cell - 1, screen);
  const rows = Array.from({ length: span + 1 }, (_, row) =>
    Array.from(cells.subarray(row * columns, (row + 1) * columns), (cell) => (cell ? glyphOf(cell) : ' ')).join(''),
  );
  return [
    ...framed(chart, frame, rows, screen),
    ...axisLines(xAxis, chart.xLabel, left, columns, (value) => Math.round(columnOf(value)), screen),
    ...legendLines(chart.names, isFine ? ['⠶'] : MARKS, left + 1, screen),
  ];
}

function asBars(chart: Histogram): BarChart {
  const { labels, context } = labelsFor(chart.breaks, chart.hasDates);
  const categories = labels.slice(1).map((label, i) => (chart.hasDates ? labels[i] : `${labels[i]} to ${label}`));
  return { ...chart, kind: 'bar', categories, xLabel: captionOf(chart.xLabel, { context }) };
}

/** Bins stand side by side if there is one series and room for them, and otherwise each has a line. */
function histogramLines(chart: Histogram, screen: Screen): string[] {
  const { breaks, series, hasDates } = chart;
  const [counts] = series;
  const frame = frameFor(rangeOf([counts, [0]]), screen.height, { isWhole: true }, screen);
  const { axis, span, left } = frame;
  const binWidth = Math.floor(frame.columns / counts.length);
  if (series.length > 1 || binWidth < 1) return barLines(asBars(chart), screen);

  // Ticks, and the x axis, are in the middle of their rows, so the lowest half row of each bar is not seen.
  const eighths = counts.map((count) => Math.max(Math.sign(count), Math.round(shareOf(axis, count) * span * 8) - 4));
  const rows = Array.from({ length: span }, (_, row) => {
    const blocks = eighths.map((height) => BLOCKS[Math.max(0, Math.min(8, height - (span - 1 - row) * 8))]);
    const bars = blocks.map((block) => block.repeat(binWidth > 2 ? binWidth - 1 : binWidth).padEnd(binWidth));
    return painted(bars.join('').trimEnd(), 0, screen);
  });
  const columns = binWidth * counts.length;
  const xAxis = axisAlong(breaks, columns, hasDates);
  const columnOf = (value: number): number => Math.round(shareOf(xAxis, value) * columns) - 1;
  return [
    ...framed(chart, frame, rows, screen),
    ...axisLines(xAxis, chart.xLabel, left, columns, columnOf, screen),
    ...legendLines(chart.names, ['█'], left + 1, screen),
  ];
}

export function textOfChart(chart: Chart, screen: Screen): string {
  const lines =
    chart.kind === 'bar'
      ? barLines(chart, screen)
      : chart.kind === 'hist'
        ? histogramLines(chart, screen)
        : pointLines(chart, screen);
  return lines.map((line) => `${line.trimEnd()}\n`).join('');
}
