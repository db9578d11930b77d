import type { Curve } from '../../stats/models/curve.ts';
import type { BarChart, Histogram, PointChart } from './chart.ts';
import { valueText } from './chart.ts';
import { Grid } from './grid.ts';
import {
  areaStyle,
  colorOf,
  element,
  label,
  lineStyle,
  type Panel,
  type Placing,
  pixels,
  shapeOf,
  textWidth,
} from './svg-parts.ts';

/** With more points than this, a scatter plot shades a grid, so that the file's size does not depend on the data's. */
const MOST_MARKERS = 3000;
/** About how many cells that grid has. */
const GRID_CELLS = 30_000;
const SHADES = ['0.3', '0.45', '0.6', '0.8', '1'];
/** A line with no more points than this has a marker on each. */
const MOST_LINE_MARKERS = 30;

const pointAt = ({ xs, ys }: Curve, i: number, place: Placing): string =>
  `${pixels(place.x(xs[i]))} ${pixels(place.y(ys[i]))}`;

function markers(curve: Curve, series: number, place: Placing, opacity?: string): string {
  const paths = Array.from(curve.xs, (_, i) =>
    element('path', { d: `M${pointAt(curve, i, place)}${shapeOf(series)}` }),
  );
  return element('g', { fill: colorOf(series), 'fill-opacity': opacity }, paths.join(''));
}

/** The first, lowest, highest and last point in each column of pixels, which draw the same line as all of them. */
function visiblePoints({ xs, ys }: Curve, place: Placing): number[] {
  const kept: number[] = [];
  for (let first = 0, end = 0; first < xs.length; first = end) {
    const column = Math.floor(place.x(xs[first]));
    let [lowest, highest] = [first, first];
    for (; end < xs.length && Math.floor(place.x(xs[end])) === column; end++) {
      if (ys[end] < ys[lowest]) lowest = end;
      if (ys[end] > ys[highest]) highest = end;
    }
    kept.push(...new Set([first, Math.min(lowest, highest), Math.max(lowest, highest), end - 1]));
  }
  return kept;
}

function line(curve: Curve, series: number, place: Placing): string {
  const { length } = curve.xs;
  const d = `M${visiblePoints(curve, place)
    .map((i) => pointAt(curve, i, place))
    .join(' ')}`;
  const path = element('path', { d, ...lineStyle(series), 'stroke-width': length > 500 ? 1 : 1.8 });
  return length > MOST_LINE_MARKERS ? path : path + markers(curve, series, place);
}

/** Each cell is darker for more points. */
function shadedGrid(series: readonly Curve[], place: Placing, { left, top, width, height }: Panel): string {
  const side = Math.max(2, Math.round(Math.sqrt((width * height) / GRID_CELLS)));
  const [columns, rows] = [Math.ceil(width / side) + 1, Math.ceil(height / side) + 1];
  const { totals, owners, add } = new Grid(columns * rows);
  for (const [index, { xs, ys }] of series.entries()) {
    for (let i = 0; i < xs.length; i++)
      add(Math.round((place.y(ys[i]) - top) / side) * columns + Math.round((place.x(xs[i]) - left) / side), index);
  }
  const darkest = Math.log(totals.reduce((a, b) => Math.max(a, b)) + 1);
  const styles = totals.map((total, at) =>
    total === 0 ? -1 : owners[at] * SHADES.length + Math.ceil((Math.log(total + 1) / darkest) * SHADES.length) - 1,
  );
  const strokes = new Map<number, string>();
  for (let start = 0, end = 1; start < styles.length; start = end++) {
    while (end % columns !== 0 && styles[end] === styles[start]) end++;
    const run = `M${start % columns} ${Math.floor(start / columns)}h${end - start}`;
    if (styles[start] >= 0) strokes.set(styles[start], (strokes.get(styles[start]) ?? '') + run);
  }
  const paths = Array.from(strokes, ([style, d]) =>
    element('path', {
      d,
      stroke: colorOf(Math.floor(style / SHADES.length)),
      'stroke-opacity': SHADES[style % SHADES.length],
    }),
  );
  const transform = `translate(${pixels(left - side / 2)} ${pixels(top)}) scale(${side})`;
  return element('g', { transform, fill: 'none', 'shape-rendering': 'crispEdges' }, paths.join('\n'));
}

export function pointMarks({ kind, series }: PointChart, place: Placing, panel: Panel): string[] {
  if (kind === 'line') return series.map((curve, index) => line(curve, index, place));
  const count = series.reduce((sum, { xs }) => sum + xs.length, 0);
  if (count > MOST_MARKERS) return [shadedGrid(series, place, panel)];
  return series.map((curve, index) => markers(curve, index, place, count > 300 ? '0.55' : '0.85'));
}

export function histogramMarks({ breaks, series }: Histogram, place: Placing): string[] {
  const [xs, floor] = [breaks.map((value) => pixels(place.x(value))), pixels(place.y(0))];
  return series.map((counts, index) => {
    const tops = counts.map((count) => pixels(place.y(count)));
    if (series.length > 1) {
      const d = `M${xs[0]} ${floor}${tops.map((top, i) => `V${top}H${xs[i + 1]}`).join('')}V${floor}`;
      return element('path', {
        d,
        ...lineStyle(index),
        fill: colorOf(index),
        'fill-opacity': '0.25',
        'stroke-width': 1.5,
      });
    }
    const gap = xs[1] - xs[0] > 4 ? 0.5 : 0;
    const bars = tops.map((top, i) =>
      counts[i]
        ? `M${pixels(xs[i] + gap)} ${floor}V${Math.min(top, floor - 1)}H${pixels(xs[i + 1] - gap)}V${floor}z`
        : '',
    );
    return element('path', { d: bars.join(''), ...areaStyle(index) });
  });
}

/** Bars, with their values where those fit. Category `i` runs from `i` to `i + 1` along its axis. */
export function barMarks({ series }: BarChart, place: Placing, isUpright: boolean): string[] {
  const [along, across] = isUpright ? [place.x, place.y] : [place.y, place.x];
  const band = along(1) - along(0);
  const thickness = Math.min((band * 0.8) / series.length, 80);
  const hasValues = series.flat().every((value) => thickness >= (isUpright ? textWidth(valueText(value || 0)) : 11));
  return series.flatMap((values, index) =>
    values.map((value, category) => {
      if (Number.isNaN(value)) return '';
      const middle = along(category + 0.5) + (index - (series.length - 1) / 2) * thickness;
      const [side, start] = [middle - thickness / 2, Math.min(across(0), across(value))];
      const length = Math.abs(across(value) - across(0));
      const box = isUpright
        ? { x: side, y: start, width: thickness * 0.96, height: length }
        : { x: start, y: side, width: length, height: thickness * 0.96 };
      const where = isUpright
        ? { x: middle, y: start - 5, 'text-anchor': 'middle' }
        : { x: start + length + 5, y: middle + 4 };
      const text = hasValues ? label(valueText(value), 200, { ...where, 'font-size': 11 }) : '';
      return element('rect', { ...box, ...areaStyle(index) }) + text;
    }),
  );
}
