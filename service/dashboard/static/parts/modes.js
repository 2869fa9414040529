// The modes of one ambient record: their table, their shapes, and the poles behind them.

import { empty, h, svg, table } from "../dom.js";
import { digits, fixed, metres, withSigma } from "../format.js";
import { say } from "../words.js";
import { axis, chart, colour, numbers } from "./chart.js";

const FATES = {
  damping: ["rule", say("implausible damping")],
  weak: ["rule", say("no stronger than noise")],
  complex: ["control", say("no standing wave")],
  unstable: ["warning", say("unstable")],
  sparse: ["warning", say("in too few orders")],
  repeat: ["control", say("a repeat")],
  harmonic: ["alarm", say("a machine’s harmonic")],
  mode: ["accent", say("a mode")],
};
const DASHES = ["", "5 3", "1.5 3", "8 3 1.5 3"];
const [WIDTH, TOP, BOTTOM, REACH] = [120, 8, 158, 46];

export const directionName = (direction) =>
  ({ torsion: say("torsion"), local: say("local") })[direction] ?? direction;

export function modeTable({ modes, harmonics, auto_mac, notes }) {
  const rows = modes.map((mode, n) => [
    withSigma(mode.frequency_hz, mode.frequency_sigma_hz, 3, "Hz"),
    withSigma(mode.damping_pct, mode.damping_sigma_pct, 2, "%"),
    mode.track_mac == null ? "–" : fixed(mode.track_mac, 3),
    modes.length > 1 ? fixed(Math.max(...auto_mac[n].filter((_, other) => other !== n)), 2) : "–",
  ]);
  const tones = harmonics.map((tone) => `${digits(tone.frequency_hz, 4)} Hz`).join(", ");
  return [
    rows.length
      ? table(
          [
            say("Frequency"),
            say("Damping"),
            say("MAC with its usual shape"),
            say("Largest AutoMAC"),
          ],
          rows,
        )
      : empty(say("No mode stands out of the noise.")),
    tones && h("p", say("Steady tones, as from a machine, are left out: {tones}.", { tones })),
    notes.map((note) => h("p.quiet", say("Channels {note}.", { note }))),
  ];
}

const framed = (name, curves) =>
  svg(
    "svg",
    {
      viewBox: `0 0 ${WIDTH} ${BOTTOM + 24}`,
      role: "img",
      "aria-label": say("The shape at {name}", { name }),
    },
    svg("path.rest", {
      d: `M${WIDTH / 2} ${TOP}V${BOTTOM}M${WIDTH / 2 - REACH} ${BOTTOM}h${2 * REACH}`,
    }),
    curves,
    svg("text.middle.strong", { x: WIDTH / 2, y: BOTTOM + 19 }, name),
  );

/** Each line of accelerometers, as it sways in each mode. */
export function shapes({ modes, channels }, tower) {
  const lines = new Map();
  for (const sensor of [...tower.channels].sort((a, b) => a.height_m - b.height_m)) {
    const [name, place] = [sensor.line ?? sensor.direction, channels.indexOf(sensor.name)];
    if (place >= 0) lines.set(name, [...(lines.get(name) ?? []), { ...sensor, place }]);
  }
  const heights = [...lines.values()].flat().map((sensor) => sensor.height_m);
  const [low, high] = [Math.min(0, ...heights), Math.max(1, ...heights)];
  const y = (height) => BOTTOM - ((BOTTOM - TOP) * (height - low)) / (high - low);
  const dash = (n) => ({ "stroke-dasharray": DASHES[n % DASHES.length] });
  const drawn = (mode) => {
    const name = `${digits(mode.frequency_hz)} Hz`;
    const sway = (sensors, n) => {
      const points = sensors.map((s) => [
        WIDTH / 2 + REACH * mode.shape[s.place],
        y(s.height_m),
        s,
      ]);
      return [
        svg("polyline.sway", { points: points.map((p) => p.slice(0, 2)).join(" "), ...dash(n) }),
        points.map(([cx, cy, s]) =>
          svg(
            "circle",
            { cx, cy, r: 3.5 },
            svg("title", `${s.name}, ${metres(s.height_m)}: ${fixed(mode.shape[s.place], 2)}`),
          ),
        ),
      ];
    };
    return framed(name, [...lines.values()].map(sway));
  };
  const key = (name, n) =>
    h(
      "span",
      svg("svg", { width: 28, height: 8 }, svg("path.sway", { d: "M0 4h28", ...dash(n) })),
      say("Line {name}", { name }),
    );
  return (
    modes.length > 0 &&
    h(
      "figure.shapes",
      h("h3", say("Mode shapes")),
      h("div", modes.map(drawn)),
      lines.size > 1 && h("p.legend", [...lines.keys()].map(key)),
      h(
        "figcaption",
        say("Dots are sensors, up to {height}. Nothing is known between them.", {
          height: metres(high),
        }),
      ),
    )
  );
}

/** The sway of a solid model, in each of its modes along x or y. */
export function profiles({ modes, heights_m }) {
  const drawn = ({ profile, frequency_hz, direction }) => {
    const name = `${digits(frequency_hz)} Hz, ${direction}`;
    const y = (n) => BOTTOM - ((BOTTOM - TOP) * n) / (heights_m.length - 1);
    const points = profile.map((sway, n) => [WIDTH / 2 + REACH * sway, y(n)]).join(" ");
    return framed(name, svg("polyline.sway", { points }));
  };
  const swaying = modes.filter((mode) => mode.profile);
  return h(
    "figure.shapes",
    h("h3", say("The updated model’s sway")),
    swaying.length
      ? h("div", swaying.map(drawn))
      : empty(say("A model from matrices has no geometry to draw.")),
  );
}

export function stabilisation(diagram, { modes, dropped }) {
  const title = h("h3", say("Stabilisation diagram"));
  if (!diagram?.orders.length)
    return h("figure", title, empty(say("Its poles are no longer kept.")));
  const [top, least] = [Math.max(...diagram.orders), Math.min(...diagram.spectrum_db, -1)];
  const lowest = (modes[0]?.frequency_hz ?? 0) / 2;
  const points = [
    ...diagram.spectrum_hz.map((hz, n) => [
      hz,
      top * (1 - diagram.spectrum_db[n] / least),
      "spectrum",
    ]),
    ...diagram.frequencies_hz.map((hz, n) => [
      hz,
      diagram.orders[n],
      diagram.fates[n],
      diagram.damping_pct[n],
    ]),
  ]
    .filter(([hz]) => hz > lowest)
    .sort((a, b) => a[0] - b[0]);
  const data = [
    points.map(([hz]) => hz),
    ...["spectrum", ...Object.keys(FATES)].map((kind) =>
      points.map((p) => (p[2] === kind ? p[1] : null)),
    ),
  ];
  const poles = ([fate, [tone]]) => ({
    paths: () => null,
    points: {
      show: true,
      size: ["mode", "harmonic"].includes(fate) ? 6 : 4,
      width: 0,
      fill: colour(tone),
    },
  });
  const options = () => ({
    series: [
      {},
      { stroke: colour("quiet"), width: 1, spanGaps: true, points: { show: false } },
      ...Object.entries(FATES).map(poles),
    ],
    cursor: { points: { show: false } },
    scales: {
      x: { time: false, distr: 3, range: (_, low, high) => [low, high] },
      y: { range: [0, top + 3] },
    },
    axes: [
      axis({
        values: numbers(" Hz"),
        size: 30,
        filter: (_, ticks) => ticks,
        splits: (_, __, low, high) =>
          [0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100].filter((hz) => low <= hz && hz <= high),
      }),
      axis({ label: say("Model order"), size: 34 }),
    ],
  });
  const readout = (index) => {
    const [hz, order, fate, damping] = points[index] ?? [];
    return FATES[fate]
      ? say("{frequency} Hz, {damping} % damping, order {order}: {fate}", {
          frequency: digits(hz, 4),
          damping: fixed(damping, 1),
          order,
          fate: FATES[fate][1],
        })
      : say("Point at a pole to see why it was kept or dropped.");
  };
  const entry = ([fate, [tone, text]]) =>
    (dropped[fate] || fate === "mode") &&
    h(
      "span",
      h("i.swatch", { style: { background: `var(--${tone})` } }),
      text,
      dropped[fate] && ` (${dropped[fate]})`,
    );
  return h(
    "figure",
    title,
    chart(say("Poles by frequency and model order"), 280, data, options, readout),
    h("p.legend", Object.entries(FATES).reverse().map(entry)),
    h(
      "figcaption",
      say("A mode is a pole that stays from order to order. The line is the spectrum."),
    ),
  );
}
