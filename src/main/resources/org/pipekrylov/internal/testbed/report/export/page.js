// Lays out the report. Its data reaches the document only as text nodes, never as markup.
'use strict';

const report = JSON.parse(document.getElementById('data').textContent);
const main = document.querySelector('main');
const LEADING_CHARACTERS = 560;
const drawn = [];
let slideTo = () => {};

function add(parent, tag, text, className) {
  const node = parent.appendChild(document.createElement(tag));
  node.textContent = text ?? '';
  if (className) node.className = className;
  return node;
}

function addTable(parent, block) {
  const table = add(add(parent, 'div', '', 'table'), 'table');
  const addRow = (section, tag, cells) => {
    const row = add(section, 'tr');
    cells.forEach((cell, column) => add(row, tag, cell, column < block.names ? 'name' : ''));
  };
  if (block.headings.some(Boolean)) addRow(add(table, 'thead'), 'th', block.headings);
  const body = add(table, 'tbody');
  block.rows.forEach(cells => addRow(body, 'td', cells));
}

function addBlock(parent, block) {
  if (block.sentences) block.sentences.forEach(sentence => add(parent, 'p', sentence));
  else addTable(parent, block);
}

function exportSvg(chart, title) {
  const link = document.createElement('a');
  link.href = chart.getDataURL({ type: 'svg' });
  link.download = title.toLowerCase().replace(/[^a-z0-9]+/g, '-') + '.svg';
  link.click();
}

// Returns the function that shows one of the chart's frames.
function addChart(parent, spec) {
  const section = add(parent, 'section', '', 'chart ' + spec.kind);
  const header = add(section, 'header');
  add(header, 'h2', spec.title);
  const button = add(header, 'button', 'Export SVG');
  const canvas = add(section, 'div', '', 'canvas');
  const finding = add(section, 'p', '', 'finding');
  add(section, 'p', spec.key, 'key');
  canvas.style.height = chartHeight(spec) + 'px';
  const chart = echarts.init(canvas, null, { renderer: 'svg' });
  drawn.push(chart);
  // A map's cells are in the order of the slider's places.
  if (spec.kind === 'map') chart.on('click', ({ dataIndex }) => slideTo(dataIndex));
  button.onclick = () => exportSvg(chart, spec.title);
  return index => {
    const frame = spec.frames[index];
    const placed = spec.frames.length > 1 && !['Matrix', 'Right-hand side'].includes(spec.slider);
    finding.textContent = placed
      ? `At ${frame.label}: ${frame.finding}`
      : frame.finding;
    chart.setOption(chartOption(spec, frame), { notMerge: true });
  };
}

// One slider moves all the charts that have several frames, and stays in view beside them.
function addSlidingCharts(specs) {
  const first = specs[0];
  const group = add(main, 'div');
  const label = add(group, 'label', first.slider, 'slider');
  const input = add(label, 'input');
  const output = add(label, 'output');
  Object.assign(input, { type: 'range', min: 0, max: first.frames.length - 1, value: first.start ?? 0 });
  const shows = specs.map(spec => addChart(group, spec));
  input.oninput = () => {
    output.textContent = first.frames[input.value].label;
    shows.forEach(show => show(Number(input.value)));
  };
  slideTo = index => {
    input.value = index;
    input.oninput();
  };
  input.oninput();
}

function addPairs(title, pairs) {
  if (!pairs) return;
  const section = add(main, 'section');
  add(section, 'h2', title);
  const rows = Object.entries(pairs).map(([name, value]) => [name, String(value ?? '-')]);
  addTable(section, { names: 2, headings: [], rows });
}

document.title = report.title;
add(main, 'h1', report.title);
// What a long verdict goes on to say comes after the first chart, which is to be seen without scrolling.
const fitting = report.verdict.filter((_, index) => index === 0 || report.verdict.slice(0, index + 1).join('').length <= LEADING_CHARACTERS);
const addVerdict = sentences => {
  const box = add(main, 'div', '', report.doubtful ? 'verdict doubtful' : 'verdict');
  addBlock(box, { sentences });
  return box;
};
if (fitting.length) addVerdict(fitting);
// A report's first paragraph says what ran, and on which machine.
const setting = report.body[0]?.sentences && report.charts.length ? report.body.shift().sentences : [];
if (report.simulated) setting.push('The arithmetic is real; the clock is a model.');
if (setting.length) add(main, 'p', setting.join(' '), report.simulated ? 'setting banner' : 'setting');
report.warnings.forEach(warning => add(main, 'p', warning, 'banner'));

chooseColours([...new Set(report.charts.flatMap(namesIn))]);
const sliding = report.charts.filter(spec => spec.frames.length > 1);
for (const spec of report.charts) {
  if (spec === sliding[0]) addSlidingCharts(sliding);
  else if (!sliding.includes(spec)) addChart(main, spec)(0);
}

if (fitting.length < report.verdict.length) {
  const rest = addVerdict(report.verdict.slice(fitting.length));
  document.querySelector('.chart')?.after(rest);
}

const figuresSection = add(main, 'section');
add(figuresSection, 'h2', 'Figures');
add(add(figuresSection, 'p'), 'code', report.command);
report.body.forEach(block => addBlock(figuresSection, block));
addPairs('Settings', report.settings);
addPairs('Machine', report.machine);

const resize = () => drawn.forEach(chart => chart.resize());
window.addEventListener('resize', resize);
resize();
document.body.dataset.ready = 'true';
