// The answers that a verdict has given so far, and the tower's recovery since the shaking.

import { card, h, table } from "../dom.js";
import { badge, digits, fixed, heights, withSigma } from "../format.js";
import { time } from "../times.js";
import { say } from "../words.js";
import { axis, chart, colour, level, NARROW, numbers, padded } from "./chart.js";

const STAGES = {
  at_once: say("At once"),
  ten_minutes: say("After ten minutes"),
  next_day: say("Next day"),
};
const TICKS = { 10: "10 s", 60: "1 min", 600: "10 min", 3600: "1 h", 86400: "24 h" };

const lossAbove = (pct, decimals) =>
  say("A loss above {share}", { share: `${fixed(pct, decimals)}\u00a0%` });

export function stagesCard(answers) {
  const { stage } = answers.at(-1) ?? {};
  if (!stage || (answers.length === 1 && stage.name === "at_once" && !stage.next_name)) return null;
  const rows = answers.map((answer) => [
    STAGES[answer.stage.name],
    badge(answer.status),
    answer.stage.excludes_loss_pct == null ? "–" : lossAbove(answer.stage.excludes_loss_pct, 0),
    time(answer.created_at),
  ]);
  if (stage.next_name) rows.push([STAGES[stage.next_name], due(stage), "–", time(stage.next_due)]);
  return card(
    say("Stages"),
    table([say("Stage"), say("Answer"), say("Excludes"), say("When")], rows),
  );
}

const due = ({ next_due }) =>
  badge("info", new Date(next_due) > Date.now() ? say("Due") : say("Waiting"));

export function recoveryCard(modes) {
  const rows = [...modes.spans]
    .reverse()
    .map((span) => [
      heights(span),
      withSigma(span.passing_pct, span.passing_sigma_pct, 1, "%"),
      withSigma(span.loss_pct, span.sigma_pct, 1, "%"),
      lossAbove(span.most_pct, 1),
    ]);
  const { frequencies_hz, kind } = modes.model;
  return card(
    say("Passing softening and recovery"),
    modes.measured.length > 0 && recovery(modes),
    table([say("Layer"), say("Passing softening"), say("Lasting loss"), say("Excludes")], rows),
    modes.doubt && h("p", say("The bounds may not hold, because {doubt}.", modes)),
    h(
      "p.quiet.small",
      say("Modes used: {count}.", { count: frequencies_hz.length }),
      " ",
      kind === "solid" ? say("A solid model is fitted to them.") : say("A beam is fitted to them."),
      " ",
      say(
        "Ambient records: {records_before} before the earthquake, and {records_after} after it.",
        modes,
      ),
    ),
  );
}

function recovery({ expected, measured }) {
  const times = [...new Set([...expected, ...measured].map((point) => point.after_s))];
  times.sort((a, b) => a - b);
  const column = (points, sigmas = 0) =>
    times.map((after_s) => {
      const point = points.find((each) => each.after_s === after_s);
      return point ? sigmas * point.sigma_pct - point.drop_pct : null;
    });
  const columns = [column(expected), column(expected, 2), column(expected, -2), column(measured)];
  const edge = () => ({ stroke: "transparent", points: { show: false }, spanGaps: true });
  const options = () => ({
    scales: {
      x: { time: false, distr: 3, range: () => [times[0] / 1.3, times.at(-1) * 1.3] },
      y: { range: () => padded([0, ...columns.flat()]) },
    },
    axes: [
      axis({
        label: say("Time since the strongest sway"),
        size: 28,
        splits: (plot) => (plot.width < NARROW ? [10, 600, 86400] : Object.keys(TICKS).map(Number)),
        filter: (_, splits) => splits,
        values: (_, splits) => splits.map((after_s) => TICKS[after_s]),
      }),
      axis({ label: say("Change in frequencies"), values: numbers("\u00a0%"), size: 54 }),
    ],
    series: [
      {},
      { ...edge(), stroke: colour("quiet"), dash: [6, 4], width: 1.5 },
      edge(),
      edge(),
      {
        stroke: colour("accent"),
        paths: () => null,
        points: { show: true, size: 8, fill: colour("accent") },
      },
    ],
    bands: [{ series: [2, 3], fill: colour("band") }],
    cursor: { drag: { x: false } },
    hooks: { draw: [level(0, say("Before the earthquake"), "quiet", { dash: [] })] },
  });
  const readout = (index) => {
    const point = measured.find((each) => each.after_s === times[index]);
    return point
      ? `${digits(point.after_s)} s: ${withSigma(-point.drop_pct, point.sigma_pct, 2, "%")}`
      : say("Dots are measured. The dashed line is passing softening, which returns to zero.");
  };
  const label = say("The change in the frequencies against the logarithm of time");
  return chart(label, 260, [times, ...columns], options, readout);
}
