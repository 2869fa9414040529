// What models say that an earthquake did to the parts that no sensor sits on.

import { card, empty, h, table } from "../dom.js";
import { badge, capital, digits, fixed, sentence } from "../format.js";
import { say } from "../words.js";
import { axis, chart, colour, numbers, padded } from "./chart.js";

// A prediction is never green.
const TONES = {
  fallen: "alarm",
  "may have fallen": "alarm",
  rocked: "warning",
  unknown: "inconclusive",
  lifted: "info",
  "at rest": "info",
};
const STATES = {
  fallen: say("Fallen"),
  "may have fallen": say("May have fallen"),
  rocked: say("Rocked"),
  unknown: say("Unknown"),
  lifted: say("Lifted"),
  "at rest": say("At rest"),
};
const TITLE = say("What may have fallen: predicted, not measured");
const MOST_DRAWN = 2;

const predicted = (state) => badge(TONES[state], STATES[state]);

const percent = (ratio) =>
  ratio > 0 && ratio < 0.001
    ? `<${fixed(0.1, 1)}`
    : fixed(100 * ratio, ratio > 0 && ratio < 0.1 ? 1 : 0);

function rotation({ peak_rotation_ratio: peak, ratio_range: range }) {
  if (peak == null) return "–";
  const [low, high] = range.map(percent);
  return `${percent(peak)} %${low === high ? "" : ` (${low}–${high})`}`;
}

/** For the verdict's banner, which must not read as an all-clear beside it. */
export const predictionNotice = (result) =>
  result &&
  TONES[result.state] !== "info" &&
  h(
    `p.card.tone.fault.${TONES[result.state]}`,
    h("strong", say("Predicted for a part:")),
    predicted(result.state),
  );

export function predictionsCard({ state, failure, result }) {
  if (state === "absent") return null;
  if (!result)
    return card(
      TITLE,
      empty(sentence(failure ? `${say("The analysis failed")}: ${failure}` : say("Queued"))),
    );
  const shown = [...result.mechanisms, ...result.limit_mechanisms.filter((own) => own.input)];
  const moved = shown
    .filter((own) => own.ratios)
    .sort((a, b) => b.peak_rotation_ratio - a.peak_rotation_ratio);
  const governing = result.limit_analysis.find((own) => own.governs);
  const notes = [
    shown.length > 0 &&
      say(
        "a rotation is a share of the one that topples the part, with its range over slightly varied shaking",
      ),
    governing &&
      say("by limit analysis the weakest is the {name}, with a load multiplier of {multiplier}", {
        name: governing.name,
        multiplier: fixed(governing.load_multiplier, 3),
      }),
    ...result.notes,
  ];
  return card(
    TITLE,
    h("p", result.summary),
    shown.length > 0 &&
      table(
        [say("Mechanism"), say("Predicted"), say("Rotation"), say("Driven by")],
        shown.map((own) => [
          capital(own.name),
          predicted(own.state),
          rotation(own),
          [own.input && `${own.input}, ${digits(own.input_peak_g, 2)}\u00a0g`, own.reason]
            .filter(Boolean)
            .join(`; ${say("but")} `),
        ]),
      ),
    h("p.quiet.small", notes.filter(Boolean).map(sentence).join(" ")),
    moved.length > 0 &&
      h(
        "div.pair",
        moved
          .slice(0, MOST_DRAWN)
          .map((own) =>
            history(
              say("Rotation of {name}", own),
              own.ratios,
              100,
              "%",
              own.overturned &&
                say("It overturns at {time} s.", { time: fixed(own.overturned_s, 1) }),
            ),
          ),
      ),
    result.hysteresis && sway(result.hysteresis),
  );
}

function history(title, { step_s, values }, scale, unit, caption) {
  const scaled = values.map((value) => (value == null ? null : scale * value));
  const options = () => ({
    series: [{}, { stroke: colour("accent"), width: 1.2, points: { show: false } }],
    scales: { x: { time: false }, y: { range: padded(scaled) } },
    axes: [
      axis({ values: numbers(" s"), size: 30 }),
      axis({ values: numbers(` ${unit}`), size: 68 }),
    ],
  });
  const times = values.map((_, n) => (n + 0.5) * step_s);
  return h(
    "figure",
    h("h3", title),
    chart(title, 170, [times, scaled], options),
    caption && h("figcaption", caption),
  );
}

function sway(own) {
  const length = (metres, drift) =>
    `${fixed(Math.abs(1000 * metres), 1)} mm${drift == null ? "" : ` (${say("{share} % drift", { share: fixed(Math.abs(drift), 3) })})`}`;
  const caption = say("Peak {peak}, left over {residual}. Hysteresis dissipates {energy} kJ.", {
    peak: length(own.peak_displacement_m, own.peak_drift_pct),
    residual: length(own.residual_displacement_m, own.residual_drift_pct),
    energy: digits(own.dissipated_energy_j / 1000),
  });
  return history(
    say("Sway along {direction}, as one oscillator", own),
    own.displacements_m,
    1000,
    "mm",
    caption,
  );
}
