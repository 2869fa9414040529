// Each layer's loss against the floors, and why anything is missing.

import { h } from "../dom.js";
import { badge, capital, fixed, heights, withSigma } from "../format.js";
import { lineName, MEASURES } from "./lines.js";

const FLAWS = {
  cut_off: "The recording was cut off.",
  gap: "The recording has a gap.",
  split: "The shaking goes on in the next event.",
  unsettled: "The sensors had just been switched on.",
};

export function layerList(line, settings) {
  const { read, floors, noun } = MEASURES[line.basis];
  const spans = [
    ...[...line.layers].reverse().map((layer) => [heights(layer), layer]),
    ["Overall", line.overall],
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
        `${withSigma(span.velocity_m_s, span.velocity_sigma_m_s, 0, "m/s")} in ${fixed(1000 * span.travel_time_s, 1)}\u00a0ms`,
      line.basis === "stiffness" &&
        span.velocity_drop_pct != null &&
        `drop ${withSigma(span.velocity_drop_pct, span.velocity_drop_sigma_pct, 1, "%")}`,
      detectable != null && `detectable ${fixed(detectable, 1)}\u00a0%`,
      span.rests_on === "modes" && "from the modes",
      span.rests_on === "modes" &&
        span.wave_loss_pct != null &&
        `the waves alone: ${fixed(span.wave_loss_pct, 1)}\u00a0%`,
      span.rests_on === "demand" && "the status comes from the sway",
      span.judged_as && `judged as ${heights(span.judged_as)}`,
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
    h("h2", `${capital(noun)} by layer`),
    line.kind === "strain" &&
      line.basis === "stiffness" &&
      h(
        "p.quiet",
        `These gauges are further data for the beam of line ${line.name}, and repeat its statuses.`,
      ),
    h("ul.layers", spans.map(row)),
    line.allowance && h("p", allowedFor(line.allowance)),
    footing &&
      h(
        "p",
        footing.has_softened && [badge("warning"), " "],
        `The foundation has lost ${withSigma(footing.stiffness_loss_pct, footing.stiffness_loss_sigma_pct, 1, "%")} of its rocking stiffness (${footing.is_measured ? "measured" : "inferred"}).`,
      ),
    h(
      "p.quiet.small",
      `The dotted mark is the warning floor, ${warning} %; the dashed one is the alarm floor, ${alarm} %. Whiskers reach two sigma.`,
    ),
  ];
}

function allowedFor(allowance) {
  const causes = [
    allowance.frequency_pct_per_k != null && "temperature",
    allowance.frequency_pct_per_decade != null && "amplitude",
  ];
  const left = allowance.beyond_baseline_pct;
  return [
    `The baseline was moved by ${fixed(allowance.frequency_change_pct, 1)}\u00a0% in frequency, to allow for ${causes.filter(Boolean).join(" and ")}.`,
    Math.abs(left) >= 0.05 && ` A further ${fixed(left, 1)}\u00a0% is beyond what it has seen.`,
  ];
}

export function omissions(event, analysis) {
  const notes = [
    ...event.flaws.map((flaw) => FLAWS[flaw]),
    ...analysis.quality.map((fault) => fault.message),
    ...analysis.mismatches.map((mismatch) => `Check the tower file: ${mismatch.message}`),
  ];
  if (analysis.cause !== "earthquake") notes.push(`It is not judged, because ${analysis.reason}`);
  for (const line of analysis.lines) {
    const places = new Map();
    const add = (reason, place) =>
      reason &&
      reason !== line.basis_reason &&
      places.set(reason, [...(places.get(reason) ?? []), place]);
    for (const layer of line.layers) add(layer.reason, heights(layer));
    add(line.overall.reason, "overall");
    for (const { name, overall } of line.windows.slice(0, -1)) {
      if (overall.travel_time_s == null) add(overall.reason, `${name} the strong motion`);
    }
    if (line.basis_reason)
      notes.push(`${lineName(line)} is judged on velocities, because ${line.basis_reason}`);
    for (const [reason, where] of places)
      notes.push(`${lineName(line)}, ${where.join(", ")}: ${reason}`);
  }
  for (const gauge of analysis.permanent_strains) {
    if (gauge.reason) notes.push(`No permanent strain at ${gauge.channel}: ${gauge.reason}`);
  }
  return notes.length
    ? h(
        "ul.notes",
        notes.map((note) => h("li", note.replace(/\.?$/, "."))),
      )
    : h("p", "Nothing was left out, and no sensor had a fault.");
}
