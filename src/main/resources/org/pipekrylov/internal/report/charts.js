// Turns the chart descriptions of Chart.java into ECharts options. Times are in nanoseconds.
'use strict';

const METHOD_COLOURS = {
  'bicgstab': '#0b62a4', 'ca-bicgstab': '#e08a00', 'p-bicgstab': '#128a4e',
  'p-bicgstab-rr': '#c8322b', 'p-bicgstab-auto': '#7b4bb7',
  'ibicgstab': '#b5368f', 'p-ibicgstab': '#00a3ad', 's-step-bicgstab': '#7a5230',
  'cg': '#33415c', 'cg-cg': '#b8a000', 'p-cg': '#5fb336', 'p-cr': '#e2607f',
  'gmres': '#6d6d6d', 'p1-gmres': '#4f9cf0', 'pl-gmres': '#e4531b',
};
// Work is cool and waiting is warm.
const PHASE_COLOURS = {
  spmv: '#7fb2e5', preconditioner: '#a8dcd0', vector: '#cfd4da', halo: '#f6d55c',
  exposed: '#e5484d', imbalance: '#f5b0a8', upkeep: '#b9a3e3',
};
const INK = '#1d2228';
const FLIGHT = -1;
const LANE_HEIGHT = 26;
const LEGEND_LINE = 22;

const digits = value => String(Number(value.toPrecision(3)));

function formatTime(nanos) {
  if (nanos === 0) return '0';
  const [size, unit] = [[1e9, 's'], [1e6, 'ms'], [1e3, '\u00b5s']].find(([each]) => nanos >= 0.9995 * each) ?? [1, 'ns'];
  return `${digits(nanos / size)} ${unit}`;
}

// Percentiles are spaced by their number of nines, so that the tail has room. The maximum comes last.
const ninesOf = percentile => (percentile >= 100 ? 4 : -Math.log10(1 - percentile / 100));

const FORMATS = {
  TIME: formatTime,
  NUMBER: value => (Number.isInteger(value) ? String(value) : digits(value)),
  RESIDUAL: value => Number(value.toPrecision(2)).toExponential(),
  PERCENTILE: nines => (nines >= 4 ? 'max' : nines === 0 ? 'min' : 'p' + digits(100 * (1 - 10 ** -nines))),
};

// Returns the ECharts axis, where a value goes on it, and how a place on it reads.
function scaleOf(axis, values, nameGap) {
  const format = FORMATS[axis.unit];
  const scale = { place: axis.unit === 'PERCENTILE' ? ninesOf : value => value, read: format };
  const option = {
    type: 'value', name: axis.name, nameLocation: 'middle', nameGap,
    nameTextStyle: { color: INK, fontSize: 13 },
    axisLabel: { color: INK, formatter: value => scale.read(value) },
    axisLine: { show: true, onZero: false }, splitLine: { lineStyle: { color: '#e8ebee' } },
  };
  const positive = values.filter(value => value > 0);
  if (axis.unit === 'PERCENTILE') Object.assign(option, { min: 0, max: 4, interval: 1 });
  if (axis.log && positive.length) {
    // The axis is linear in the exponent, which gives whole powers as ticks and a place for zero before them.
    const log = value => Math.log(value) / Math.log(axis.log);
    let min = Math.floor(log(positive.reduce((a, b) => Math.min(a, b))) + 1e-9);
    let max = Math.max(min + 1, Math.ceil(log(positive.reduce((a, b) => Math.max(a, b))) - 1e-9));
    const zero = values.includes(0) ? --min : null;
    const interval = Math.ceil((max - min) / 12);
    max = min + interval * Math.ceil((max - min) / interval);
    scale.place = value => (value === 0 ? zero : log(value));
    scale.read = place => (place === zero ? '0' : format(Number((axis.log ** place).toPrecision(12))));
    Object.assign(option, { min, max, interval });
  }
  return { ...scale, option };
}

const legendLines = names => Math.ceil(names.reduce((width, name) => width + 45 + 7 * name.length, 0) / 950);

function frameOption(names, left) {
  return {
    animation: false, backgroundColor: '#fff', textStyle: { fontFamily: 'sans-serif' },
    legend: { data: names, top: 0, textStyle: { color: INK, fontSize: 13 } },
    grid: { left, right: 36, top: 16 + LEGEND_LINE * legendLines(names), bottom: 48 },
  };
}

const escaped = text => echarts.format.encodeHTML(text);

// A line that is not joined is set aside by some pixels, so that the methods' marks do not cover each other.
function lineSeries(line, x, y, joined, aside) {
  const colour = METHOD_COLOURS[line.method];
  const marks = line.stroke === 'MARKS';
  return {
    // Series that share a name share an entry in the legend.
    name: line.method, type: 'line', zlevel: 0, z: marks ? 5 : 3,
    data: line.points.map(point => ({
      value: [x.place(point[0]), point[1] === null ? null : y.place(point[1])], title: line.name, point,
    })),
    symbol: marks ? 'diamond' : 'circle', symbolSize: marks ? 11 : 7, symbolOffset: [joined ? 0 : aside, 0],
    showSymbol: marks || line.stroke === 'POINTS', showAllSymbol: true,
    itemStyle: marks ? { color: 'transparent', borderColor: colour, borderWidth: 1.5 } : { color: colour },
    lineStyle: {
      color: colour, opacity: marks || !joined ? 0 : 1,
      width: line.stroke === 'DASHED' ? 1.3 : 2, type: line.stroke === 'DASHED' ? 'dashed' : 'solid',
    },
  };
}

function spreadSeries(line, x, y) {
  return {
    name: line.method, type: 'custom', silent: true, tooltip: { show: false }, encode: { x: 0, y: [1, 2] },
    itemStyle: { color: METHOD_COLOURS[line.method] },
    data: line.points.map(point => [x.place(point[0]), y.place(point[2]), y.place(point[3])]),
    renderItem: (_, api) => {
      const [at, low] = api.coord([api.value(0), api.value(1)]);
      const high = api.coord([api.value(0), api.value(2)])[1];
      const points = [[at - 4, low], [at + 4, low], [at, low], [at, high], [at - 4, high], [at + 4, high]];
      return { type: 'polyline', shape: { points }, style: { stroke: METHOD_COLOURS[line.method], fill: 'none' } };
    },
  };
}

function linesOption(spec, frame) {
  const points = frame.series.flatMap(line => line.points);
  const byCategory = spec.kind === 'dots';
  const x = scaleOf(spec.x, points.map(point => point[0]), 30);
  const y = scaleOf(spec.y, points.flatMap(point => point.slice(1)).filter(value => value !== null), 62);
  const formatY = FORMATS[spec.y.unit];
  const methods = [...new Set(frame.series.map(line => line.method))];
  const aside = line => 10 * (methods.indexOf(line.method) - (methods.length - 1) / 2);
  const option = frameOption(methods, 84);
  if (byCategory) {
    x.option = { type: 'category', data: frame.categories, axisLabel: { color: INK, rotate: 35, interval: 0 },
      axisLine: { onZero: false }, splitLine: { show: true, lineStyle: { color: '#e8ebee' } } };
    x.read = index => frame.categories[index];
    option.grid.bottom = 64;
  }
  const describe = ({ marker, data: { title, point } }) => `${marker}${escaped(title)}: ${formatY(point[1])}`
    + (point.length > 2 ? ` (${formatY(point[2])} to ${formatY(point[3])})` : '');
  return {
    ...option, xAxis: x.option, yAxis: y.option,
    tooltip: {
      trigger: 'axis', confine: true,
      formatter: items => {
        const shown = items.filter(item => item.data.point && item.data.point[1] !== null);
        return shown.length ? [escaped(x.read(shown[0].value[0])), ...shown.map(describe)].join('<br>') : '';
      },
    },
    series: [
      ...frame.series.map(line => lineSeries(line, x, y, !byCategory, aside(line))),
      ...frame.series.filter(line => line.points[0].length > 2).map(line => spreadSeries(line, x, y)),
    ],
  };
}

function methodLabels(names) {
  const style = name => name.replace(/\W/g, '');
  return {
    rich: Object.fromEntries(names.map(name => [style(name), { color: METHOD_COLOURS[name], fontWeight: 'bold', fontSize: 13 }])),
    formatter: name => `{${style(name)}|${name}}`,
  };
}

function stacksOption(spec, frame) {
  const stacks = frame.series.filter(stack => stack.values.some(value => value > 0));
  const format = FORMATS[spec.x.unit];
  return {
    ...frameOption(stacks.map(stack => stack.name), 130),
    xAxis: scaleOf(spec.x, [], 30).option,
    yAxis: { type: 'category', inverse: true, data: frame.categories, axisLabel: methodLabels(frame.categories) },
    tooltip: { trigger: 'axis', confine: true, axisPointer: { type: 'shadow' }, valueFormatter: format },
    series: stacks.map(stack => ({
      name: stack.name, type: 'bar', stack: 'all', barMaxWidth: 30, data: stack.values,
      itemStyle: { color: PHASE_COLOURS[stack.phase] },
    })),
  };
}

// Each method has a row for its name and then a lane for each rank.
const timelineRows = frame => frame.series.reduce((rows, group) => rows + group.lanes.length + 1, 0);

function timelineOption(spec, frame) {
  const labels = [];
  const spans = [];
  const edges = [];
  const titles = [];
  for (const group of frame.series) {
    titles.push({ value: [0, labels.length], name: group.name });
    labels.push('');
    group.edges.forEach(edge => edges.push([edge, labels.length, labels.length + group.lanes.length - 1]));
    for (const lane of group.lanes) {
      lane.spans.forEach(([start, end, kind]) => spans.push({ value: [start, end, labels.length], kind }));
      labels.push('rank ' + lane.rank);
    }
  }
  const corners = api => [api.coord([api.value(0), api.value(2)]), api.coord([api.value(1), api.value(2)])];
  const spanSeries = (name, kind, colour, renderItem) => ({
    name, type: 'custom', renderItem, progressive: 0, itemStyle: { color: colour }, encode: { x: [0, 1], y: 2 },
    data: spans.filter(span => span.kind === kind),
  });
  const phases = frame.phases.map(({ phase, name }, kind) => spanSeries(name, kind, PHASE_COLOURS[phase], (_, api) => {
    const [[from, middle], [to]] = corners(api);
    return { type: 'rect', shape: { x: from, y: middle - 11, width: to - from, height: 22 }, style: { fill: PHASE_COLOURS[phase] } };
  })).filter(series => series.data.length);
  const flights = spanSeries('reduction in flight', FLIGHT, INK, ({ dataIndex }, api) => {
    const [[from, middle], [to]] = corners(api);
    // Flights alternate between two heights, since one may begin before the last has ended.
    const y = middle + (dataIndex % 2 ? 4 : -4);
    return { type: 'group', children: [
      { type: 'line', shape: { x1: from, y1: y, x2: to, y2: y }, style: { stroke: INK, lineWidth: 2 } },
      { type: 'circle', shape: { cx: to, cy: y, r: 3 }, style: { fill: INK } },
    ] };
  });
  const option = frameOption([...phases, flights].map(series => series.name), 84);
  option.legend.data[phases.length] = { name: flights.name, icon: 'path://M0,4h20v2h-20zM20,5a3,3 0 1,0 6,0a3,3 0 1,0 -6,0' };
  const x = scaleOf(spec.x, [], 30).option;
  return {
    ...option,
    xAxis: { ...x, min: 0, max: 'dataMax', splitLine: { show: false }, axisLabel: { ...x.axisLabel, showMaxLabel: false } },
    yAxis: { type: 'category', inverse: true, data: labels, axisTick: { show: false }, axisLine: { show: false },
      axisLabel: { color: INK, interval: 0 } },
    tooltip: { confine: true, formatter: item => `${item.marker}${escaped(item.seriesName)}: ${formatTime(item.value[1] - item.value[0])}` },
    series: [...phases, flights, {
      type: 'custom', silent: true, progressive: 0, encode: { x: 0, y: [1, 2] }, data: edges,
      renderItem: (_, api) => {
        const [at, top] = api.coord([api.value(0), api.value(1)]);
        const bottom = api.coord([api.value(0), api.value(2)])[1];
        return { type: 'line', shape: { x1: at, y1: top - 14, x2: at, y2: bottom + 14 }, style: { stroke: INK, lineWidth: 1 } };
      },
    }, {
      type: 'custom', silent: true, encode: { x: 0, y: 1 }, data: titles,
      renderItem: ({ dataIndex }, api) => {
        const [left, middle] = api.coord([0, api.value(1)]);
        const name = titles[dataIndex].name;
        return { type: 'text', style: { x: left, y: middle + 3, text: name, fill: METHOD_COLOURS[name],
          font: 'bold 14px sans-serif', verticalAlign: 'middle' } };
      },
    }],
  };
}

function chartHeight(spec) {
  if (spec.kind === 'timeline') return 90 + LANE_HEIGHT * Math.max(...spec.frames.map(timelineRows));
  if (spec.kind === 'stacks') return 100 + 44 * spec.frames[0].categories.length;
  return 400;
}

function chartOption(spec, frame) {
  return { lines: linesOption, dots: linesOption, stacks: stacksOption, timeline: timelineOption }[spec.kind](spec, frame);
}
