// One frequency or velocity against time and temperature, and its control chart.

import { empty, h } from "../dom.js";
import { badge, digits, fixed } from "../format.js";
import { ago, clock } from "../times.js";
import { say } from "../words.js";
import { axis, chart, colour, dates, DAY_S, numbers, padded } from "./chart.js";

const STATES = {
  learning: ["info", say("Learning")],
  steady: ["ok", say("Steady")],
  unclear: ["inconclusive", say("Cannot tell")],
  drift: ["warning", say("Drift")],
};
const UNITS = { frequency: "Hz", velocity: "m/s" };
const HEIGHT = 230;
const STALE_MS = 2 * DAY_S * 1000;

/** What was steady days ago is not known to be steady now. */
export function trendState({ state, summary, as_of }) {
  const isStale = state === "steady" && Date.now() - new Date(as_of) > STALE_MS;
  return [
    h(
      "p.actions",
      isStale ? badge("inconclusive", say("Out of date")) : badge(...STATES[state]),
      as_of && h("span.quiet", say("Latest record"), ": ", ago(as_of)),
    ),
    h("p", summary),
  ];
}

export const shortName = ({ kind, name, label }) =>
  ({
    mean: say("All modes"),
    frequency: /[\d.,]+ Hz/.exec(label)?.[0] ?? label,
    velocity: say("Waves {name}", { name }),
  })[kind];

const known = (values) => values?.some((value) => value != null);

const dots = (tone, count) => ({
  paths: () => null,
  stroke: colour(tone),
  points: { show: true, size: count > 400 ? 3 : 5, width: 0, fill: colour(tone) },
});

const curve = (tone, more) => ({
  stroke: colour(tone),
  width: 1.6,
  points: { show: false },
  ...more,
});

function throughTime(trend, title, rows, series, unit, readout, caption, range = rows.flat()) {
  const times = trend.times.map((moment) => new Date(moment) / 1000);
  const span = times.at(-1) > times[0] ? padded(times, 0.02) : [times[0] - DAY_S, times[0] + DAY_S];
  const options = () => ({
    series: [{}, ...series()],
    scales: { x: { range: () => span }, y: { range: padded(range) } },
    axes: [
      axis({ space: 80, values: dates, size: 30 }),
      axis({ values: numbers(` ${unit}`), size: 72 }),
    ],
    hooks: { drawAxes: [drifts(trend)] },
  });
  const told = (index) => {
    const n = index ?? times.length - 1;
    return `${clock(trend.times[n])}: ${readout(n) || say("not found")}`;
  };
  return h(
    "figure",
    h("h3", title),
    chart(`${title}. ${told(null)}`, HEIGHT, [times, ...rows], options, told),
    caption && h("figcaption", caption),
  );
}

/** A hook that shades each drift. */
const drifts = (trend) => (plot) => {
  const { ctx, bbox } = plot;
  const place = (moment) =>
    Math.max(
      bbox.left,
      moment ? plot.valToPos(new Date(moment) / 1000, "x", true) : bbox.left + bbox.width,
    );
  ctx.save();
  ctx.fillStyle = colour("warning-soft");
  for (const { start_time, end_time } of trend.drifts) {
    ctx.fillRect(place(start_time), bbox.top, place(end_time) - place(start_time), bbox.height);
  }
  ctx.restore();
};

export function measured(trend, { kind, values, expected }) {
  if (!known(values)) return null;
  const unit = UNITS[kind];
  const sound = values.map((_, n) => (trend.doubts[n] ? null : (expected?.[n] ?? null)));
  const readout = (n) =>
    values[n] &&
    `${digits(values[n], 4)} ${unit}${sound[n] ? `, ${say("expected {value}", { value: digits(sound[n], 4) })}` : ""}`;
  const series = () => [dots("accent", values.length), curve("quiet", { width: 1 })];
  const caption = known(sound) && say("The line is what the weather explains.");
  return throughTime(
    trend,
    kind === "velocity" ? say("Velocity through time") : say("Frequency through time"),
    [values, sound],
    series,
    unit,
    readout,
    caption,
  );
}

export function temperature(trend) {
  const values = trend.temperatures_degc;
  if (!known(values)) return null;
  const readout = (n) => values[n] != null && `${fixed(values[n], 1)} °C`;
  const series = () => [curve("ink", { width: 1, points: { show: values.length < 20 } })];
  return throughTime(trend, say("Temperature"), [values], series, "°C", readout);
}

export function againstTemperature(trend, { kind, values }) {
  if (!values) return null;
  const title =
    kind === "velocity"
      ? say("Velocity against temperature")
      : say("Frequency against temperature");
  const unit = UNITS[kind];
  const points = values
    .map((value, n) => [trend.temperatures_degc[n], value, trend.times[n]])
    .filter((point) => !point.includes(null))
    .sort((a, b) => a[0] - b[0]);
  if (!points.length)
    return h("figure", h("h3", title), empty(say("No thermometer has been read.")));
  const [xs, ys] = [0, 1].map((part) => points.map((point) => point[part]));
  const last = points.reduce((a, b) => (new Date(a[2]) > new Date(b[2]) ? a : b));
  const latest = points.map((point) => (point === last ? point[1] : null));
  const options = () => ({
    series: [
      {},
      dots("accent", xs.length),
      { ...dots("ink"), points: { show: true, size: 11, width: 2, fill: colour("card") } },
    ],
    scales: { x: { time: false, range: () => padded(xs, 0.04) }, y: { range: padded(ys) } },
    axes: [
      axis({ values: numbers(" °C"), size: 30, space: 60 }),
      axis({ values: numbers(` ${unit}`), size: 72 }),
    ],
  });
  const readout = (index) => {
    const [degc, value, moment] = points[index] ?? last;
    return `${clock(moment)}: ${digits(value, 4)} ${unit}, ${fixed(degc, 1)} °C`;
  };
  return h(
    "figure",
    h("h3", title),
    chart(`${title}. ${readout(null)}`, HEIGHT, [xs, ys, latest], options, readout),
    h("figcaption", say("The ring is the latest record.")),
  );
}

export function controlChart(trend, { kind, control }) {
  if (!control)
    return h(
      "figure",
      h("h3", say("Control chart")),
      empty(say("It starts once ten days have been learnt.")),
    );
  const { residuals_pct: left, levels_pct: levels, lower_pct: lower, upper_pct: upper } = control;
  const readout = (n) =>
    trend.doubts[n]
      ? say("left out, because {doubt}", { doubt: trend.doubts[n] })
      : left[n] != null &&
        `${fixed(left[n], 2)} %${levels[n] == null ? "" : `, ${say("level {value} %", { value: fixed(levels[n], 2) })}`}`;
  const series = () => [
    dots("control", left.length),
    curve("accent", { width: 2, spanGaps: true }),
    curve("warning", { dash: [6, 4], width: 1.2 }),
    curve("warning", { dash: [6, 4], width: 1.2 }),
  ];
  const rule =
    kind === "velocity"
      ? say("Velocities raise no alert.")
      : say("A level that stays beyond a dashed limit for 30 hours is a drift.");
  const caption = `${say("Dots are what the weather leaves unexplained, and the line is their level over a day.")} ${rule}`;
  return throughTime(
    trend,
    say("Control chart"),
    [left, levels, lower, upper],
    series,
    "%",
    readout,
    caption,
  );
}
