// Each layer's loss against the floors, and why anything is missing.

import { h } from "../dom.js";
import { badge, digits, fixed, heights, sentence, withSigma } from "../format.js";
import { say, together } from "../words.js";
import { lineName, MEASURES } from "./lines.js";

const WINDOWS = {
  before: say("before the strong motion"),
  during: say("during the strong motion"),
  after: say("after the strong motion"),
};
const FLAWS = {
  cut_off: say("the recording was cut off"),
  gap: say("the recording has a gap"),
  split: say("the shaking goes on in the next event"),
  unsettled: say("the sensors had just been switched on"),
};

const percent = (value) => `${fixed(value, 1)}\u00a0%`;

export function layerList(line, settings) {
  const { read, floors, byLayer } = MEASURES[line.basis];
  const spans = [
    ...[...line.layers].reverse().map((layer) => [heights(layer), layer]),
    [say("Overall"), line.overall],
  ];
  const [warning, alarm] = floors(settings);
  const changes = spans.map(([, span]) => read(span.judged_as ?? span)[0] ?? 0);
  const [low, high] = [
    1.2 * Math.min(...changes, -warning / 2),
    1.15 * Math.max(...changes, alarm),
  ];
  const place = (pct) => 100 * Math.min(Math.max((pct - low) / (high - low), 0), 1);
  const between = (name, from, to) =>
    h(name, {
      style: {
        left: `${place(Math.min(from, to))}%`,
        width: `${Math.abs(place(to) - place(from))}%`,
      },
    });
  const row = ([name, span]) => {
    const [change, sigma, detectable] = read(span.judged_as ?? span);
    const status = span.status ?? "inconclusive";
    const facts = [
      span.velocity_m_s != null &&
        say("{velocity} in {time} ms", {
          velocity: withSigma(span.velocity_m_s, span.velocity_sigma_m_s, 0, "m/s"),
          time: fixed(1000 * span.travel_time_s, 1),
        }),
      line.basis === "stiffness" &&
        span.velocity_drop_pct != null &&
        say("drop {share}", {
          share: withSigma(span.velocity_drop_pct, span.velocity_drop_sigma_pct, 1, "%"),
        }),
      detectable != null && say("detectable {share}", { share: percent(detectable) }),
      span.rests_on === "modes" && say("from the modes"),
      span.rests_on === "modes" &&
        span.wave_loss_pct != null &&
        say("the waves alone: {share}", { share: percent(span.wave_loss_pct) }),
      span.rests_on === "demand" && say("the status comes from the sway"),
      span.judged_as && say("judged as {heights}", { heights: heights(span.judged_as) }),
    ];
    return h(
      "li",
      h(
        "p.row",
        h("span.actions", h("strong", name), badge(status)),
        h("strong.number", withSigma(change, sigma, 1, "%")),
      ),
      h(
        `div.gauge.${status}`,
        { "aria-hidden": "true" },
        change != null && [
          between("span.fill", 0, change),
          between("span.spread", change - 2 * sigma, change + 2 * sigma),
        ],
        between("span.floor.zero", 0, 0),
        between("span.floor.warning", warning, warning),
        between("span.floor.alarm", alarm, alarm),
      ),
      h("p.quiet.small", facts.filter(Boolean).join(" · ")),
    );
  };
  const footing = line.foundation;
  return [
    h("h2", byLayer),
    line.kind === "strain" &&
      line.basis === "stiffness" &&
      h(
        "p.quiet",
        say(
          "These gauges are further data for the beam of line {name}, and repeat its statuses.",
          line,
        ),
      ),
    h("ul.layers", spans.map(row)),
    line.allowance && h("p", allowedFor(line.allowance)),
    footing &&
      h(
        "p",
        footing.has_softened && [badge("warning"), " "],
        say("The foundation has lost {share} of its rocking stiffness ({how}).", {
          share: withSigma(footing.stiffness_loss_pct, footing.stiffness_loss_sigma_pct, 1, "%"),
          how: footing.is_measured ? say("measured") : say("inferred"),
        }),
      ),
    h(
      "p.quiet.small",
      say(
        "The dotted mark is the warning threshold, {warning} %. The dashed one is the alarm threshold, {alarm} %. Whiskers reach two sigma.",
        { warning: digits(warning), alarm: digits(alarm) },
      ),
    ),
  ];
}

function allowedFor(allowance) {
  const causes = [
    allowance.frequency_pct_per_k != null && say("temperature"),
    allowance.frequency_pct_per_decade != null && say("amplitude"),
  ];
  const left = allowance.beyond_baseline_pct;
  return [
    say("The baseline was moved by {share} in frequency, to allow for {causes}.", {
      share: percent(allowance.frequency_change_pct),
      causes: together(causes.filter(Boolean)),
    }),
    Math.abs(left) >= 0.05 && [
      " ",
      say("A further {share} is beyond what it has seen.", { share: percent(left) }),
    ],
  ];
}

export function omissions(event, analysis) {
  const notes = [
    ...event.flaws.map((flaw) => sentence(FLAWS[flaw])),
    ...analysis.quality.map((fault) => fault.message),
    ...analysis.mismatches.map((mismatch) => say("Check the tower file: {message}", mismatch)),
  ];
  if (analysis.cause !== "earthquake")
    notes.push(say("It is not judged, because {reason}", analysis));
  for (const line of analysis.lines) {
    const places = new Map();
    const add = (reason, place) =>
      reason &&
      reason !== line.basis_reason &&
      places.set(reason, [...(places.get(reason) ?? []), place]);
    for (const layer of line.layers) add(layer.reason, heights(layer));
    add(line.overall.reason, say("overall"));
    for (const { name, overall } of line.windows.slice(0, -1)) {
      if (overall.travel_time_s == null) add(overall.reason, WINDOWS[name]);
    }
    if (line.basis_reason)
      notes.push(
        say("{line} is judged on velocities, because {reason}", {
          line: lineName(line),
          reason: line.basis_reason,
        }),
      );
    for (const [reason, where] of places)
      notes.push(`${lineName(line)}, ${where.join(", ")}: ${reason}`);
  }
  for (const gauge of analysis.permanent_strains) {
    if (gauge.reason) notes.push(say("No permanent strain at {channel}: {reason}", gauge));
  }
  return notes.length
    ? h(
        "ul.notes",
        notes.map((note) => h("li", note.replace(/\.?$/, "."))),
      )
    : h("p", say("Nothing was left out, and no sensor had a fault."));
}
