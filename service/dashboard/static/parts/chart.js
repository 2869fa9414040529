// uPlot, in the page's colours.

import { h, sized } from "../dom.js";
import { digits } from "../format.js";
import { zoneInUse } from "../times.js";
import { LOCALE } from "../words.js";

export const DAY_S = 86_400;
export const NARROW = 450;
const FONT = "12px system-ui, sans-serif";

export const colour = (name) =>
  getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();

export function axis(options = {}) {
  const line = { stroke: colour("grid"), width: 1 };
  return {
    stroke: colour("quiet"),
    font: FONT,
    labelFont: FONT,
    labelSize: 18,
    grid: line,
    ticks: { show: false },
    ...options,
  };
}

export const numbers =
  (unit = "") =>
  (_, ticks) =>
    ticks.map((tick) => `${digits(tick, 5)}${unit}`);

export function dates(_, ticks, __, ___, step) {
  const parts =
    step < DAY_S / 2
      ? { hour: "2-digit", minute: "2-digit", ...(step < 60 && { second: "2-digit" }) }
      : step < 28 * DAY_S
        ? { day: "numeric", month: "short" }
        : { year: "numeric", ...(step < 360 * DAY_S && { month: "short" }) };
  return ticks.map((tick) =>
    new Date(1000 * tick).toLocaleString(LOCALE, {
      ...parts,
      hourCycle: "h23",
      timeZone: zoneInUse(),
    }),
  );
}

/** `options` is a function, since colours are read anew for each drawing. */
export function chart(label, height, data, options, readout) {
  const canvas = h("div.chart", {
    role: "img",
    "aria-label": label,
    style: { height: `${height}px` },
  });
  const text = readout && h("p.readout", readout(null));
  const setCursor = [(plot) => text?.replaceChildren(readout(plot.cursor.idx))];
  sized(canvas, (width) => {
    const { hooks, cursor, ...own } = options();
    const settings = {
      width,
      height,
      legend: { show: false },
      tzDate: (seconds) => uPlot.tzDate(new Date(1000 * seconds), zoneInUse()),
      cursor: { y: false, ...cursor },
      hooks: { setCursor, ...hooks },
      ...own,
    };
    const plot = new uPlot(settings, data, canvas);
    return () => plot.destroy();
  });
  return [canvas, text];
}

/** The series for a value and the two edges of its band. */
export function banded(pointSize) {
  const edge = { stroke: "transparent", points: { show: false }, spanGaps: true };
  const points = { show: pointSize > 0, size: pointSize, fill: colour("accent") };
  return {
    series: [
      {},
      { stroke: colour("accent"), width: 1.5, points, spanGaps: true },
      edge,
      { ...edge },
    ],
    bands: [{ series: [2, 3], fill: colour("band") }],
  };
}

export const withBand = (xs, values, sigmas) => [
  xs,
  values,
  ...[2, -2].map((times) =>
    values.map((value, n) => (value == null ? null : value + times * sigmas[n])),
  ),
];

/** A hook that draws a named, dashed level. */
export const level =
  (value, name, tone, { dash = [6, 4], side = "left" } = {}) =>
  (plot) => {
    const { ctx, bbox } = plot;
    const [y, ratio] = [plot.valToPos(value, "y", true), uPlot.pxRatio];
    ctx.save();
    Object.assign(ctx, {
      strokeStyle: colour(tone),
      fillStyle: colour(tone),
      lineWidth: ratio,
      textAlign: side,
      textBaseline: "bottom",
    });
    ctx.font = FONT.replace("12", 12 * ratio);
    ctx.setLineDash(dash.map((length) => length * ratio));
    ctx.stroke(new Path2D(`M${bbox.left} ${y}h${bbox.width}`));
    ctx.fillText(
      name,
      bbox.left + (side === "left" ? 4 * ratio : bbox.width - 4 * ratio),
      y - 2 * ratio,
    );
    ctx.restore();
  };

/** A hook that draws an upright dotted line, with a name if one is given. */
export const upright =
  (value, tone, name = "") =>
  (plot) => {
    const { ctx, bbox } = plot;
    const [x, ratio] = [plot.valToPos(value, "x", true), uPlot.pxRatio];
    if (x < bbox.left || x > bbox.left + bbox.width) return;
    ctx.save();
    Object.assign(ctx, { strokeStyle: colour(tone), fillStyle: colour(tone), lineWidth: ratio });
    const side = x - bbox.left < bbox.width / 2 ? 1 : -1;
    Object.assign(ctx, { textAlign: side > 0 ? "left" : "right", textBaseline: "top" });
    ctx.font = FONT.replace("12", 12 * ratio);
    ctx.setLineDash([2 * ratio, 3 * ratio]);
    ctx.stroke(new Path2D(`M${x} ${bbox.top}v${bbox.height}`));
    ctx.fillText(name, x + 4 * side * ratio, bbox.top);
    ctx.restore();
  };

/** A hook that shades the strong motion. */
export const strongMotion = (windows) => (plot) => {
  const during = windows?.find((window) => window.name === "during");
  if (!during) return;
  const { ctx, bbox } = plot;
  const place = (seconds) =>
    Math.min(Math.max(plot.valToPos(seconds, "x", true), bbox.left), bbox.left + bbox.width);
  ctx.save();
  ctx.fillStyle = colour("shade");
  ctx.fillRect(
    place(during.start_s),
    bbox.top,
    place(during.end_s) - place(during.start_s),
    bbox.height,
  );
  ctx.restore();
};

export function padded(values, share = 0.12) {
  const known = values.filter((value) => value != null);
  const [low, high] = [
    known.reduce((a, b) => Math.min(a, b)),
    known.reduce((a, b) => Math.max(a, b)),
  ];
  const margin = share * (high - low) || 1;
  return [low - margin, high + margin];
}
