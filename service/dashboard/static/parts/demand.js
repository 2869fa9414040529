// How hard the tower was strained: profiles up its elevation, the sway in time, and spectra.

import { downloadButton } from "../actions.js";
import { card, empty, h, svg, table } from "../dom.js";
import { digits, fixed, G, heights, metres, sentence, withSigma } from "../format.js";
import { say, together } from "../words.js";
import { axis, chart, colour, NARROW, numbers, upright } from "./chart.js";

const [WIDTH, HEIGHT, TOP, BOTTOM, LEFT, RIGHT] = [150, 250, 22, 24, 6, 10];
const MARKED_WITHIN = 0.25;
const PERIOD_TICKS = [0.05, 0.1, 0.2, 0.5, 1, 2, 4];

export function demandCard({ demand }, line, tower) {
  if (!line.demand) return null;
  const rows = [...line.layers]
    .reverse()
    .map((layer) => [
      heights(layer),
      withSigma(layer.peak_drift_pct, layer.peak_drift_sigma_pct, 3, "%"),
      layer.tension_ratio == null ? "–" : fixed(layer.tension_ratio, 2),
    ]);
  return card(
    say("How hard it was strained"),
    h("p", demand.summary),
    profiles(line, tower, demand.drift_limit_pct),
    table([say("Layer"), say("Peak drift"), say("Tension ratio")], rows),
    h(
      "ul.findings",
      [...notesOf(line), ...demand.twists.map(twistInWords)].map((note) => h("li", sentence(note))),
    ),
  );
}

function notesOf({ demand, peak_sway_m, peak_sway_sigma_m }) {
  const { unexplained_pct, limit_pct, usual_pct, onset_s, place_m } = demand.linearity;
  const sway = withSigma(peak_sway_m, peak_sway_sigma_m, 1, "mm", 1000);
  return [
    say("peak sway at {height}: {sway}", { height: metres(demand.levels_m.at(-1)), sway }),
    demand.rocking_sway_m != null &&
      say("the footing’s rocking added {sway} mm to that", {
        sway: fixed(1000 * demand.rocking_sway_m, 1),
      }),
    demand.is_high &&
      say("motion that no linear tower would make: {share} %; the limit is {limit} % ({basis})", {
        share: fixed(unexplained_pct, 1),
        limit: fixed(limit_pct, 1),
        basis: usual_pct == null ? say("the default") : say("from weak shaking"),
      }),
    onset_s != null &&
      [
        say("cracking began {time} s into the record", { time: fixed(onset_s, 1) }),
        place_m &&
          say("between {low} and {high} m", {
            low: digits(place_m[0], 4),
            high: digits(place_m[1], 4),
          }),
      ]
        .filter(Boolean)
        .join(", "),
    demand.doubt && say("these figures are rough, because {doubt}", demand),
  ].filter(Boolean);
}

const twistInWords = ({ height_m, channels, peak_difference_m, sigma_m, peak_rad }) =>
  say("twist at {height}: {sensors} parted by {length}", {
    height: metres(height_m),
    sensors: together(channels),
    length: withSigma(peak_difference_m, sigma_m, 1, "mm", 1000),
  }) + (peak_rad == null ? "" : ` (${digits(1000 * peak_rad, 2)} mrad)`);

function profiles({ demand, direction }, tower, limit_pct) {
  const { levels_m, sway_m, drifts, profile } = demand;
  const ends = [...levels_m, ...(profile?.heights_m ?? [])];
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const y = (at_m) => HEIGHT - BOTTOM - ((at_m - low) / (high - low)) * (HEIGHT - TOP - BOTTOM);
  const along = (heights_m, values, scale) => heights_m.map((at, n) => [values[n] * scale, at]);
  const steps = drifts.flatMap((d) => [d.bottom_m, d.top_m].map((at) => [d.peak_pct, at]));
  const panels = [
    [say("Sway, mm"), along(levels_m, sway_m, 1000)],
    [say("Drift, %"), steps, limit_pct],
    ...(profile
      ? [
          [say("Shear, MN"), along(profile.heights_m, profile.shear_n, 1e-6)],
          [say("Moment, MN m"), along(profile.heights_m, profile.moment_n_m, 1e-6)],
          [say("Tension ratio"), along(profile.heights_m, profile.tension_ratio, 1), 1],
        ]
      : []),
  ];
  return h(
    "figure.profiles",
    h(
      "div",
      outline(tower.segments, direction, levels_m, y),
      panels.map((each) => panel(levels_m, y, ...each)),
    ),
    h(
      "figcaption",
      say(
        "The peaks up the tower. A dashed line is the drift limit, or the tension ratio at which a bed joint can open.",
      ),
    ),
  );
}

const frame = (label, ...children) =>
  svg("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label }, children);

function outline(segments, direction, levels_m, y) {
  const parts = segments.length
    ? segments.map((each) => [each.bottom_m, each.top_m, each[`width_${direction}_m`]])
    : [[levels_m[0], levels_m.at(-1), 1]];
  const scale = 44 / Math.max(...parts.map((part) => part[2]));
  return frame(
    say("The tower, with sensors at {heights}", { heights: together(levels_m.map(metres)) }),
    parts.map(([bottom, top, width]) =>
      svg("rect.shaft", {
        x: 100 - (width * scale) / 2,
        y: y(top),
        width: width * scale,
        height: y(bottom) - y(top),
      }),
    ),
    levels_m.map((at) => [
      svg("circle.sensor", { cx: 78, cy: y(at), r: 4 }),
      svg("text.end.quiet", { x: 68, y: y(at) + 4 }, `${digits(at, 4)} m`),
    ]),
  );
}

function panel(levels_m, y, name, points, limit) {
  const peak = Math.max(...points.map(([value]) => value));
  const isMarked = peak > MARKED_WITHIN * limit;
  const reach = 1.05 * Math.max(peak, isMarked ? limit : 0) || 1;
  const x = (value) => LEFT + (value / reach) * (WIDTH - LEFT - RIGHT);
  const most = say("up to {value}", { value: digits(peak) });
  const closed = [[0, points[0][1]], ...points, [0, points.at(-1)[1]]];
  return frame(
    `${name}: ${most}`,
    svg("text.strong", { x: LEFT, y: 12 }, name),
    levels_m.map((at) => svg("path.grid", { d: `M${LEFT} ${y(at)}H${WIDTH - RIGHT}` })),
    svg("polygon.peaks", { points: closed.map(([value, at]) => [x(value), y(at)]).join(" ") }),
    isMarked && svg("path.limit", { d: `M${x(limit)} ${TOP}V${HEIGHT - BOTTOM}` }),
    svg("text.quiet", { x: LEFT, y: HEIGHT - 6 }, most),
  );
}

export function swayCard(record, line, tower, eventId) {
  const own = tower.channels.filter((c) => (c.line ?? c.direction) === line.name);
  const top = own
    .sort((a, b) => b.height_m - a.height_m)
    .map((channel) => record?.channels.find(({ name }) => name === channel.name))
    .find(Boolean);
  if (!top) return card(say("Sway"), empty(say("The sway is not at hand.")));
  const times = top.samples.map((_, n) => n / record.rate_hz);
  const { onset_s } = line.demand.linearity;
  const options = () => ({
    series: [{}, { stroke: colour("accent"), width: 1.2, points: { show: false } }],
    scales: { x: { time: false } },
    axes: [axis({ values: numbers(" s"), size: 30 }), axis({ values: numbers(), size: 48 })],
    hooks: { draw: onset_s == null ? [] : [upright(onset_s, "ink", say("Cracking"))] },
  });
  return card(
    say("Sway"),
    h(
      "figure",
      chart(
        say("The sway of {name}", top),
        260,
        [times, top.samples.map((m) => 1000 * m)],
        options,
      ),
      h("figcaption", say("Of {name} against the line’s lowest sensor, in mm.", top)),
    ),
    h("p.actions", downloadButton(say("Sway as CSV"), `/events/${eventId}/displacements.csv`)),
  );
}

export function spectraCard({ periods_s, ground_m_s2, code_m_s2, tower_periods_s }) {
  const curves = [...Object.values(ground_m_s2), ...(code_m_s2 ? [code_m_s2] : [])];
  const names = Object.keys(ground_m_s2);
  const thin = { width: 1.6, points: { show: false } };
  const options = () => ({
    series: [
      {},
      ...names.map((_, n) => ({ stroke: colour("accent"), dash: n ? [5, 3] : [], ...thin })),
      ...(code_m_s2 ? [{ ...thin, stroke: colour("ink"), width: 2.2 }] : []),
    ],
    scales: {
      x: { time: false, distr: 3, range: () => [periods_s[0], periods_s.at(-1)] },
      y: { range: (_, __, most) => [0, 1.08 * most] },
    },
    axes: [
      axis({
        splits: (plot) => PERIOD_TICKS.filter((_, n) => plot.width > NARROW || n % 2),
        filter: (_, all) => all,
        values: numbers(" s"),
        size: 30,
      }),
      axis({ values: numbers(" g"), size: 56 }),
    ],
    cursor: { drag: { x: false } },
    hooks: { draw: tower_periods_s.map((period_s) => upright(period_s, "quiet")) },
  });
  const data = [periods_s, ...curves.map((curve) => curve.map((m_s2) => m_s2 / G))];
  const drawn = together(names.map((name, n) => `${name} (${n ? say("dashed") : say("solid")})`));
  return card(
    say("Response spectra"),
    h(
      "figure",
      chart(say("Response spectra of the base motion"), 260, data, options),
      h(
        "figcaption",
        say("Of {drawn}, at 5 % damping. Upright lines mark the tower’s periods.", { drawn }),
        code_m_s2 && [" ", say("The heavy line is the code spectrum.")],
      ),
    ),
  );
}
