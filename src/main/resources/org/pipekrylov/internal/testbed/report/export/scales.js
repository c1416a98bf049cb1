// Axes: where a value goes, and how it reads. Times are in nanoseconds.
'use strict';

const INK = '#1d2228';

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
  COUNT: String,
  RESIDUAL: value => Number(value.toPrecision(2)).toExponential(),
  PERCENTILE: nines => (nines >= 4 ? 'max' : nines === 0 ? 'min' : 'p' + digits(100 * (1 - 10 ** -nines))),
};

// Round values from just below the least to just above the greatest: powers, or over few of those 1, 2 and 5 times each.
function logTicks(base, least, greatest) {
  const log = value => Math.log(value) / Math.log(base);
  const low = Math.floor(log(least) + 1e-9);
  const high = Math.max(low + 1, Math.ceil(log(greatest) - 1e-9));
  const stride = Math.ceil((high - low) / 12);
  const ticks = [];
  for (let power = low; power < high + stride; power += stride) {
    for (const factor of base === 10 && log(greatest / least) < 3.5 ? [1, 2, 5] : [1]) {
      ticks.push(Number((factor * base ** power).toPrecision(12)));
    }
  }
  const first = ticks.findLastIndex(tick => tick <= least * (1 + 1e-9));
  return ticks.slice(first, Math.max(first + 1, ticks.findIndex(tick => tick >= greatest * (1 - 1e-9))) + 1);
}

// Ticks are evenly spaced and values lie between them by their logarithm, but linearly from a zero to the next tick.
function placeAmong(ticks, value) {
  const below = Math.max(0, Math.min(ticks.length - 2, ticks.findLastIndex(tick => tick <= value)));
  const [from, to] = ticks.slice(below);
  return below + (from === 0 ? value / to : Math.log(value / from) / Math.log(to / from));
}

// Returns the ECharts axis, and where a value goes on it.
function scaleOf(axis, values, nameGap) {
  const format = FORMATS[axis.unit];
  const option = {
    type: 'value', name: axis.name, nameLocation: 'middle', nameGap,
    nameTextStyle: { color: INK, fontSize: 13 },
    axisLabel: { color: INK, formatter: format },
    axisLine: { show: true, onZero: false }, splitLine: { lineStyle: { color: '#e8ebee' } },
  };
  if (axis.unit === 'PERCENTILE') return { option: { ...option, min: 0, max: 4, interval: 1 }, place: ninesOf };
  const positive = values.filter(value => value > 0);
  const least = positive.reduce((a, b) => Math.min(a, b), Infinity);
  const greatest = positive.reduce((a, b) => Math.max(a, b), 0);
  // Within a factor of ten a logarithm shows nothing more, and has too few round values.
  const counts = axis.unit === 'COUNT';
  if (!counts && !(axis.log && greatest >= (axis.log === 2 ? 4 : 10) * least)) return { option, place: value => value };
  const ticks = [...(values.includes(0) ? [0] : []), ...logTicks(axis.log, counts ? 1 : least, greatest)];
  option.axisLabel.formatter = index => format(ticks[Math.round(index)]);
  return { option: { ...option, min: 0, max: ticks.length - 1, interval: 1 }, place: value => placeAmong(ticks, value) };
}
