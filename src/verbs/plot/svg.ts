import { type BarChart, type Chart, shown, valueText } from './chart.ts';
import { barMarks, histogramMarks, pointMarks } from './svg-marks.ts';
import {
  areaStyle,
  colorOf,
  element,
  escaped,
  INK,
  LETTER,
  label,
  lineStyle,
  type Panel,
  type Placing,
  pixels,
  shapeOf,
  textWidth,
} from './svg-parts.ts';
import { type Axis, areWhole, axisAcross, axisAlong, axisOver, captionOf, rangeOf, shareOf } from './ticks.ts';

const MARGIN = 16;
const LINE_HEIGHT = 18;
/** The room below the panel, and beside the labels on its left, for ticks and the axis's name. */
const [BELOW, BESIDE] = [58, 46];

interface Drawing {
  panel: Panel;
  parts: string[];
}

function swatch(kind: Chart['kind'], series: number, x: number, y: number): string {
  if (kind === 'line') return element('path', { d: `M${x} ${y}h18`, ...lineStyle(series), 'stroke-width': 2.5 });
  if (kind === 'scatter') return element('path', { d: `M${x + 12} ${y}${shapeOf(series)}`, fill: colorOf(series) });
  return element('rect', { x: x + 6, y: y - 6, width: 12, height: 12, ...areaStyle(series) });
}

/** The title and the legend, and where they end. */
function heading({ kind, title, names }: Chart, width: number): { parts: string[]; bottom: number } {
  const room = width - 2 * MARGIN;
  const parts = [label(title, room / 1.3, { x: MARGIN, y: MARGIN + 13, 'font-size': 16, 'font-weight': 'bold' })];
  let [x, bottom] = [width, title === '' ? MARGIN - 6 : MARGIN + 22];
  for (const [series, name] of names.entries()) {
    if (name === '') continue;
    const size = Math.min(textWidth(name), room - 24);
    if (x + 24 + size > width - MARGIN) [x, bottom] = [MARGIN, bottom + LINE_HEIGHT];
    parts.push(swatch(kind, series, x, bottom - 9), label(name, size, { x: x + 24, y: bottom - 5 }));
    x = Math.round(x + size + 40);
  }
  return { parts, bottom };
}

function placing({ left, top, width, height }: Panel, xAxis: Axis, yAxis: Axis): Placing {
  return {
    x: (value) => left + shareOf(xAxis, value) * width,
    y: (value) => top + (1 - shareOf(yAxis, value)) * height,
  };
}

/** Grid lines, axes, labels and names. `grid` says which axes have lines across the panel. */
function frame(panel: Panel, [xAxis, yAxis]: Axis[], [xName, yName]: string[], grid: 'x' | 'y' | 'xy'): string[] {
  const { left, top, width, height } = panel;
  const place = placing(panel, xAxis, yAxis);
  const bottom = top + height;
  const [xs, ys] = [
    xAxis.ticks.map(({ value }) => pixels(place.x(value))),
    yAxis.ticks.map(({ value }) => pixels(place.y(value))),
  ];
  const lines = [
    ...(grid.includes('x') ? xs.map((x) => `M${x} ${top}v${height}`) : []),
    ...(grid.includes('y') ? ys.map((y) => `M${left} ${y}h${width}`) : []),
  ];
  const ticks = [...xs.map((x) => `M${x} ${bottom}v5`), ...ys.map((y) => `M${left} ${y}h-5`)];
  const name = { 'text-anchor': 'middle', 'font-size': 13 };
  const crisp = { fill: 'none', 'shape-rendering': 'crispEdges' };
  return [
    element('path', { d: lines.join(''), stroke: '#e5e5e5', ...crisp }),
    element('path', { d: `M${left} ${top}V${bottom}h${width}${ticks.join('')}`, stroke: '#777', ...crisp }),
    ...xAxis.ticks.map((tick, i) => label(tick.label, width, { x: xs[i], y: bottom + 19, 'text-anchor': 'middle' })),
    ...yAxis.ticks.map((tick, i) =>
      label(tick.label, left - BESIDE, { x: left - 9, y: ys[i] + 4, 'text-anchor': 'end' }),
    ),
    label(captionOf(xName, xAxis), width, { x: left + width / 2, y: bottom + 42, ...name }),
    label(yName, height, { transform: `translate(${MARGIN + 8} ${pixels(top + height / 2)}) rotate(-90)`, ...name }),
  ];
}

/** The panel that leaves room for the labels of `yAxis`. */
function panelFor(yAxis: Axis, top: number, width: number, height: number, right = 40): Panel {
  const widest = Math.max(...yAxis.ticks.map((tick) => textWidth(tick.label)));
  const left = Math.ceil(Math.min(widest, width * 0.35)) + BESIDE;
  return { left, top, width: Math.max(40, Math.floor(width - left - right)), height };
}

const tickCount = (height: number): number => Math.max(2, Math.round(height / 65));

/** Bars stand upright if their labels fit below them. Otherwise they lie, and the chart grows to hold them. */
function bars(chart: BarChart, top: number, width: number, height: number): Drawing {
  const { categories, series, xLabel, yLabel } = chart;
  const range = rangeOf([...series, [0]]);
  const scale = { endsOnTicks: true, isWhole: areWhole(series) };
  const ticks = categories.map((category, i) => ({ value: i + 0.5, label: category }));
  const labels: Axis = { low: 0, high: categories.length, ticks, context: '' };

  const heights = axisOver(range, tickCount(height), scale);
  const upright = panelFor(heights, top, width, height, MARGIN);
  if (categories.every((category) => textWidth(category) + 6 <= upright.width / categories.length)) {
    const marks = barMarks(chart, placing(upright, labels, heights), true);
    return { panel: upright, parts: [...frame(upright, [labels, heights], [xLabel, yLabel], 'y'), ...marks] };
  }
  const downwards = { ...labels, low: labels.high, high: 0 };
  const needed = categories.length * Math.max(LINE_HEIGHT, series.length * 9);
  const right = Math.max(...range.map((value) => textWidth(valueText(value)))) + 2 * MARGIN;
  const panel = panelFor(labels, top, width, Math.max(height, needed), right);
  const lengths = axisAcross(range, panel.width / LETTER, scale);
  const marks = barMarks(chart, placing(panel, lengths, downwards), false);
  return { panel, parts: [...frame(panel, [lengths, downwards], [yLabel, xLabel], 'x'), ...marks] };
}

function drawing(chart: Chart, top: number, width: number, height: number): Drawing {
  if (chart.kind === 'bar') return bars(chart, top, width, height);
  const { hasDates, xLabel, yLabel } = chart;
  const ys = chart.kind === 'hist' ? [...chart.series, [0]] : chart.series.map((curve) => curve.ys);
  const yAxis = axisOver(rangeOf(ys), tickCount(height), { endsOnTicks: true, isWhole: areWhole(ys) });
  const panel = panelFor(yAxis, top, width, height);
  if (chart.kind === 'hist') {
    const xAxis = axisAlong(chart.breaks, panel.width / LETTER, hasDates);
    const marks = histogramMarks(chart, placing(panel, xAxis, yAxis));
    return { panel, parts: [...frame(panel, [xAxis, yAxis], [xLabel, yLabel], 'y'), ...marks] };
  }
  const xs = chart.series.map((curve) => curve.xs);
  const scale = { hasDates, isWhole: areWhole(xs, hasDates), endsOnTicks: chart.kind === 'scatter' && !hasDates };
  const xAxis = axisAcross(rangeOf(xs), panel.width / LETTER, scale);
  const marks = pointMarks(chart, placing(panel, xAxis, yAxis), panel);
  return { panel, parts: [...frame(panel, [xAxis, yAxis], [xLabel, yLabel], 'xy'), ...marks] };
}

/** A document that stands alone: it has no script, and refers to no other file. */
export function svgOfChart(chart: Chart, width: number, leastHeight: number): string {
  const { parts: headingParts, bottom } = heading(chart, width);
  const top = bottom + MARGIN;
  const { panel, parts } = drawing(chart, top, width, Math.max(60, leastHeight - top - BELOW));
  const height = top + panel.height + BELOW;
  const title = element('title', {}, escaped(shown(chart.title || `${chart.yLabel} by ${chart.xLabel}`, 200)));
  const content = [title, element('rect', { width, height, fill: '#fff' }), ...headingParts, ...parts].filter(Boolean);
  const attributes = {
    ...{ xmlns: 'http://www.w3.org/2000/svg', width, height, viewBox: `0 0 ${width} ${height}`, role: 'img' },
    ...{ 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 12, fill: INK },
  };
  return `${element('svg', attributes, `\n${content.join('\n')}\n`)}\n`;
}
