// Turns the chart descriptions of Chart.java into ECharts options. Times are in nanoseconds.
'use strict';

const METHOD_COLOURS = {
  'bicgstab': '#0b62a4', 'ca-bicgstab': '#e08a00', 'p-bicgstab': '#128a4e',
  'p-bicgstab-rr': '#c8322b', 'p-bicgstab-auto': '#7b4bb7',
  'ibicgstab': '#b5368f', 'p-ibicgstab': '#00a3ad', 's-step-bicgstab': '#7a5230',
  'cg': '#33415c', 'cg-cg': '#b8a000', 'p-cg': '#5fb336', 'p-cr': '#e2607f',
  'p-bicgsafe': '#8a2be2', 'p-pr-cg': '#a3432a', 'pl-cg': '#1f7a7a', 'pl-bicgstab': '#9e1b32',
  'minres': '#5b6f1c', 'fgmres': '#3d4f9f',
  'gmres': '#6d6d6d', 'p1-gmres': '#4f9cf0', 'pl-gmres': '#e4531b',
  // The node study's lines that are no method's.
  'spread': '#0b62a4', 'packed': '#e08a00', "solver's link": '#0b62a4', 'bare flag': '#7a5230', 'limit': '#6d6d6d',
  'p50': '#128a4e', 'p90': '#00a3ad', 'p99': '#7b4bb7', 'p99.9': '#b5368f',
};
// Work is cool and waiting is warm.
const PHASE_COLOURS = {
  spmv: '#7fb2e5', preconditioner: '#a8dcd0', vector: '#cfd4da', halo: '#f6d55c',
  exposed: '#e5484d', imbalance: '#f5b0a8', upkeep: '#b9a3e3',
};
const SPARE_COLOURS = ['#7a5230', '#c8322b', '#7b4bb7', '#00a3ad', '#e08a00', '#b5368f', '#5fb336', '#33415c', '#4f9cf0', '#b8a000'];
const ALARM = '#c8322b';
const NO_WINNER = '#9aa3ad';
const FLIGHT = -1;
const LANE_HEIGHT = 26;
const LEGEND_LINE = 22;

// Gives each variant of a method, and each user's own, a colour that no other line of the report has.
function chooseColours(names) {
  const taken = new Set(names.map(name => METHOD_COLOURS[name]));
  names.filter(name => !METHOD_COLOURS[name]).forEach((name, index) => {
    const free = [METHOD_COLOURS[name.split(' ')[0]], ...SPARE_COLOURS].find(colour => colour && !taken.has(colour));
    METHOD_COLOURS[name] = free ?? `hsl(${index * 47 % 360}, 60%, 40%)`;
    taken.add(METHOD_COLOURS[name]);
  });
}

function namesIn(spec) {
  return spec.frames.flatMap(frame => (spec.kind === 'stacks' ? frame.categories
    : frame.series.flatMap(each => each.winners ?? each.method ?? each.name)));
}

const legendLines = names => Math.ceil(names.reduce((width, name) => width + 45 + 7 * name.length, 0) / 950);

function frameOption(names, left) {
  return {
    animation: false, backgroundColor: '#fff', textStyle: { fontFamily: 'sans-serif' },
    legend: { data: names, top: 0, textStyle: { color: INK, fontSize: 13 } },
    grid: { left, right: 36, top: 16 + LEGEND_LINE * legendLines(names), bottom: 48 },
  };
}

const legendOf = line => line.legend ?? line.method;
const isLimit = line => Boolean(line.legend) && ['DASHED', 'DOTTED'].includes(line.stroke);

const dashedBar = dash => 'path://' + Array.from({ length: 44 / (dash + 2) }, (_, index) => `M${index * (dash + 2)},0h${dash}v2h-${dash}z`).join('');

const escaped = text => echarts.format.encodeHTML(text);

// A line that is not joined is set aside by some pixels, so that the methods' marks do not cover each other.
function lineSeries(line, x, y, joined, aside) {
  const colour = line.alarming ? ALARM : METHOD_COLOURS[line.method];
  const marker = { MARKS: 'diamond', FLAGS: 'triangle' }[line.stroke];
  const marks = Boolean(marker);
  const dashes = { DASHED: 'dashed', DOTTED: 'dotted' }[line.stroke];
  // A limit of one point is drawn as a short bar.
  const bar = isLimit(line) && line.points.length === 1;
  return {
    // Series that share a name share an entry in the legend.
    name: legendOf(line), type: 'line', zlevel: 0, z: marks ? 5 : 3,
    data: line.points.map(point => ({
      value: [x.place(point[0]), point[1] === null ? null : y.place(point[1])], title: line.name, point,
    })),
    symbol: marker ?? (bar ? dashedBar(line.stroke === 'DASHED' ? 6 : 2) : 'circle'), symbolSize: line.alarming ? 17 : marks ? 11 : bar ? [42, 2] : 7, symbolOffset: [joined ? 0 : aside, 0],
    showSymbol: marks || bar || line.stroke === 'POINTS', showAllSymbol: true,
    itemStyle: line.stroke === 'MARKS' ? { color: 'transparent', borderColor: colour, borderWidth: 1.5 } : { color: colour },
    lineStyle: {
      color: colour, opacity: marks || !(joined || bar) || line.curve ? 0 : 1,
      width: line.stroke === 'DASHED' ? 1.3 : 2, type: dashes ?? 'solid',
    },
  };
}

// The line itself, where it is not straight between the dots.
function curveSeries(line, x, y) {
  const series = lineSeries({ ...line, points: line.curve, curve: null }, x, y, true, 0);
  return { ...series, showSymbol: false, silent: true, tooltip: { show: false } };
}

function markSeries(mark, x) {
  return { type: 'line', data: [], markLine: {
    silent: true, symbol: 'none', data: [{ xAxis: x.place(mark.at) }], precision: 6,
    lineStyle: { color: INK, type: 'dotted' }, label: { formatter: mark.text, color: INK, fontWeight: 'bold', position: 'insideEndTop', rotate: 0 },
  } };
}

function spreadSeries(line, x, y, aside) {
  return {
    name: legendOf(line), type: 'custom', silent: true, tooltip: { show: false }, encode: { x: 0, y: [1, 2] },
    itemStyle: { color: METHOD_COLOURS[line.method] },
    data: line.points.filter(point => point[1] !== null).map(point => [x.place(point[0]), y.place(point[2]), y.place(point[3])]),
    renderItem: (_, api) => {
      const [middle, low] = api.coord([api.value(0), api.value(1)]);
      const at = middle + aside;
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
  const methods = [...new Set(frame.series.filter(line => !isLimit(line)).map(line => line.method))];
  const aside = line => (isLimit(line) ? 0 : 10 * (methods.indexOf(line.method) - (methods.length - 1) / 2));
  const option = frameOption([...new Set(frame.series.map(legendOf))], 84);
  // A limit's entry shows the dashes, without a dot.
  option.legend.data = option.legend.data.map(name => (
    frame.series.some(line => line.legend === name && isLimit(line)) ? { name, itemStyle: { opacity: 0 } } : name));
  if (byCategory) {
    x.option = { type: 'category', data: frame.categories, axisLabel: { color: INK, rotate: frame.categories.length > 5 ? 35 : 0, interval: 0 },
      axisLine: { onZero: false }, splitLine: { show: true, lineStyle: { color: '#e8ebee' } } };
    option.grid.bottom = 64;
  }
  const read = point => (byCategory ? frame.categories[point[0]]
    : FORMATS[spec.x.unit](spec.x.unit === 'PERCENTILE' ? ninesOf(point[0]) : point[0]));
  const describe = ({ marker, data: { title, point } }) => `${marker}${escaped(title)}: ${formatY(point[1])}`
    + (point.length > 2 ? ` (${formatY(point[2])} to ${formatY(point[3])})` : '');
  return {
    ...option, xAxis: x.option, yAxis: y.option,
    tooltip: {
      trigger: 'axis', confine: true,
      formatter: items => {
        const shown = items.filter(item => item.data.point && item.data.point[1] !== null);
        return shown.length ? [escaped(read(shown[0].data.point)), ...shown.map(describe)].join('<br>') : '';
      },
    },
    series: [
      ...frame.series.map(line => lineSeries(line, x, y, !byCategory, aside(line))),
      ...frame.series.filter(line => line.points[0].length > 2).map(line => spreadSeries(line, x, y, byCategory ? aside(line) : 0)),
      ...frame.series.filter(line => line.curve).map(line => curveSeries(line, x, y)),
      ...(spec.marks ?? []).map(mark => markSeries(mark, x)),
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
    ...frameOption(stacks.map(stack => stack.name), 30 + 8 * Math.max(...frame.categories.map(name => name.length))),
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
    titles.push({ value: [0, labels.length], name: group.name, caption: group.caption });
    labels.push('');
    group.edges.forEach(edge => edges.push([edge, labels.length, labels.length + group.lanes.length - 1]));
    for (const lane of group.lanes) {
      lane.spans.forEach(([start, end, kind, underWay]) => spans.push({ value: [start, end, labels.length, underWay], kind }));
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
    const [underWay] = api.coord([api.value(3), api.value(2)]);
    // Flights alternate between two heights, since one may begin before the last has ended.
    const y = middle + (dataIndex % 2 ? 4 : -4);
    return { type: 'group', children: [
      { type: 'line', shape: { x1: from, y1: y, x2: underWay, y2: y }, style: { stroke: INK, lineWidth: 2, lineDash: [2, 3] } },
      { type: 'line', shape: { x1: underWay, y1: y, x2: to, y2: y }, style: { stroke: INK, lineWidth: 2 } },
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
        const { name, caption } = titles[dataIndex];
        return { type: 'text', style: { x: left, y: middle + 3, text: `${name}: ${caption}`, fill: METHOD_COLOURS[name],
          font: 'bold 14px sans-serif', verticalAlign: 'middle' } };
      },
    }],
  };
}

function mapOption(spec, frame) {
  const winners = [...new Set(frame.series.flatMap(cell => cell.winners))];
  const axis = (about, data, nameGap) => ({
    type: 'category', data, name: about.name, nameLocation: 'middle', nameGap,
    nameTextStyle: { color: INK, fontSize: 13 }, axisLabel: { color: INK, interval: 0 },
  });
  const option = frameOption(winners, 84);
  option.legend.selectedMode = false;
  return {
    ...option, xAxis: axis(spec.x, frame.columns, 30), yAxis: axis(spec.y, frame.rows, 62),
    tooltip: { confine: true, formatter: item => frame.series[item.dataIndex].lines.map(escaped).join('<br>') },
    series: [{
      type: 'custom', progressive: 0, encode: { x: 0, y: 1 }, data: frame.series.map(cell => [cell.column, cell.row]),
      renderItem: ({ dataIndex }, api) => {
        const cell = frame.series[dataIndex];
        const [x, y] = api.coord([cell.column, cell.row]);
        const [width, height] = api.size([1, 1]).map(size => size - 2);
        const colours = cell.winners.length ? cell.winners.map(name => METHOD_COLOURS[name]) : [NO_WINNER];
        const share = width / colours.length;
        return { type: 'group', children: [
          ...colours.map((fill, index) => (
            { type: 'rect', shape: { x: x - width / 2 + index * share, y: y - height / 2, width: share, height }, style: { fill } })),
          { type: 'text', style: { x, y, text: cell.text, fill: '#fff', font: 'bold 13px sans-serif', align: 'center', verticalAlign: 'middle' } },
        ] };
      },
    }, ...winners.map(name => ({ name, type: 'bar', data: [], itemStyle: { color: METHOD_COLOURS[name] } }))],
  };
}

function chartHeight(spec) {
  if (spec.kind === 'timeline') return 90 + LANE_HEIGHT * Math.max(...spec.frames.map(timelineRows));
  if (spec.kind === 'stacks') return 100 + 44 * spec.frames[0].categories.length;
  return 400;
}

function chartOption(spec, frame) {
  return { lines: linesOption, dots: linesOption, stacks: stacksOption, timeline: timelineOption, map: mapOption }[spec.kind](spec, frame);
}
