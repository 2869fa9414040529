// Choosing among a tower's lines of sensors, and reading what a line's verdict rests on.

import { choice, h } from "../dom.js";
import { icon, WORDS } from "../format.js";
import { say } from "../words.js";

export const MEASURES = {
  stiffness: {
    byLayer: say("Loss of stiffness by layer"),
    throughTime: say("Stiffness against the reference"),
    read: (span) => [
      span.stiffness_loss_pct,
      span.stiffness_loss_sigma_pct,
      span.detectable_loss_pct,
    ],
    floors: (settings) => [settings.warning_loss_pct, settings.alarm_loss_pct],
    worse: (change) => say("{change} % softer", { change }),
  },
  velocity: {
    byLayer: say("Drop in velocity by layer"),
    throughTime: say("Velocity against the reference"),
    read: (span) => [
      span.velocity_drop_pct,
      span.velocity_drop_sigma_pct,
      span.detectable_drop_pct,
    ],
    floors: (settings) => [settings.warning_drop_pct, settings.alarm_drop_pct],
    worse: (change) => say("{change} % slower", { change }),
  },
};

export const lineKey = (line) => `${line.kind} ${line.name}`;

export const lineName = (line) =>
  line.kind === "strain" ? say("Strain line {name}", line) : say("Line {name}", line);

/** The chosen one, or else the one that the service names as the worst. */
export const pickLine = (lines, key, worst = 0) =>
  lines.find((line) => lineKey(line) === key) ?? lines[worst];

export function lineChoice(name, lines, chosen, choose) {
  const options = lines.map((line) => [
    lineKey(line),
    [
      line.status && [icon(line.status), h("span.unseen", `${WORDS[line.status]}: `)],
      lineName(line),
    ],
  ]);
  return choice(name, options, chosen && lineKey(chosen), choose);
}
