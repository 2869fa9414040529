// Impulse responses stacked by height, over the reference's, with the ray path through the picks.

import { empty, h, sized, svg } from "../dom.js";
import { digits, fixed } from "../format.js";
import { say } from "../words.js";
import { apart, shortened } from "./labels.js";

const [LEFT, RIGHT, TOP, BOTTOM] = [62, 8, 8, 40];

export function pulses(curves, referenceName) {
  if (!curves) return empty(say("No impulse response could be measured in this window."));
  const hasReference = curves.traces.some((trace) => trace.baseline_amplitude);
  const picks = curves.traces.map(
    (trace) =>
      `${trace.channel}: ${trace.pick_s == null ? "–" : `${fixed(1000 * trace.pick_s, 1)} ms`}`,
  );
  const height = Math.max(330, 62 * curves.traces.length);
  const frame = h("div.chart", {
    role: "img",
    "aria-label": `${say("Impulse responses")}. ${picks.join("; ")}`,
    style: { height: `${height}px` },
  });
  const key = (name, text) =>
    h(
      "span",
      svg(
        "svg",
        { viewBox: "0 0 28 10", width: 28, height: 10 },
        svg(`path.${name}`, { d: "M0 5h28" }),
        name === "ray" && svg("circle.pick", { cx: 14, cy: 5, r: 3.5 }),
      ),
      text,
    );
  return h(
    "figure.pulses",
    h(
      "p.legend",
      key("now", say("This event")),
      hasReference && key("was", referenceName),
      key("ray", say("Ray path")),
    ),
    sized(frame, (width) => frame.replaceChildren(drawing(curves, width, height))),
    h(
      "figcaption",
      say(
        "Each level against {source}, scaled to its own peak. The flatter a stretch of the path, the slower the wave.",
        curves,
      ),
    ),
  );
}

function drawing({ times_s, traces }, width, height) {
  const levels = traces.map((trace) => trace.height_m);
  const [low, high] = [Math.min(...levels), Math.max(...levels)];
  const reach_m = (0.55 * (high - low || 1)) / traces.length;
  // The picks are what matters, so the view closes in on them.
  const farthest_s = Math.max(
    ...traces.flatMap((trace) => [trace.pick_s, trace.baseline_pick_s]).map(Math.abs),
  );
  const end_s = Math.min(2 * farthest_s || Infinity, times_s.at(-1), -times_s[0]);
  const x = (seconds) => LEFT + ((seconds + end_s) / (2 * end_s)) * (width - LEFT - RIGHT);
  const y = (metres) =>
    TOP + ((high + reach_m - metres) / (high - low + 2 * reach_m)) * (height - TOP - BOTTOM);
  const shown = times_s.flatMap((seconds, n) => (Math.abs(seconds) <= end_s ? [n] : []));
  const line = (name, points) =>
    svg(`polyline.${name}`, {
      points: points.map((point) => point.map((v) => v.toFixed(1))).join(" "),
    });

  const labelYs = apart(levels.map(y).reverse(), 28, height - BOTTOM).reverse();
  const row = (trace, level) => {
    const both = [
      ["was", trace.baseline_amplitude],
      ["now", trace.amplitude],
    ].filter(([, curve]) => curve);
    const gain =
      reach_m /
      (Math.max(...both.flatMap(([, curve]) => shown.map((n) => Math.abs(curve[n])))) || 1);
    const at = y(trace.height_m);
    return [
      svg("path.grid", { d: `M${LEFT} ${at}H${width - RIGHT}` }),
      svg("text.end.strong", { x: LEFT - 8, y: labelYs[level] - 2 }, shortened(trace.channel, 6)),
      svg(
        "text.end.quiet",
        { x: LEFT - 8, y: labelYs[level] + 12 },
        `${digits(trace.height_m, 4)} m`,
      ),
      both.map(([name, curve]) =>
        line(
          name,
          shown.map((n) => [x(times_s[n]), y(trace.height_m + gain * curve[n])]),
        ),
      ),
    ];
  };
  const path = (pick) =>
    traces
      .filter((trace) => trace[pick] != null)
      .map((trace) => [x(trace[pick]), y(trace.height_m)]);
  const tick = (ms) => [
    svg("path.grid", { d: `M${x(ms / 1000)} ${TOP}V${height - BOTTOM}` }),
    svg("text.middle.quiet", { x: x(ms / 1000), y: height - BOTTOM + 16 }, digits(ms)),
  ];
  return svg(
    "svg",
    { width, height },
    ticks(1000 * end_s * 0.96, width / 130).map(tick),
    svg("text.middle.quiet", { x: x(0), y: height - 5 }, say("Time, ms")),
    traces.map(row),
    line("was", path("baseline_pick_s")),
    path("baseline_pick_s").map(([cx, cy]) =>
      svg("rect.old-pick", { x: cx - 4.5, y: cy - 4.5, width: 9, height: 9 }),
    ),
    line("ray", path("pick_s")),
    path("pick_s").map(([cx, cy]) => svg("circle.pick", { cx, cy, r: 3.5 })),
  );
}

/** Round values to either side of zero, at most `perSide` on each. */
function ticks(end, perSide) {
  const decade = 10 ** Math.floor(Math.log10(end / perSide));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= end / perSide);
  const count = Math.floor(end / step);
  return Array.from({ length: 2 * count + 1 }, (_, n) => (n - count) * step);
}
