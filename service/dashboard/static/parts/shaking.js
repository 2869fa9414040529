// The course of one event: its waveforms, and the velocity through them.

import { empty, h } from "../dom.js";
import { digits, fixed, inG, withSigma } from "../format.js";
import { say } from "../words.js";
import {
  axis,
  banded,
  chart,
  colour,
  level,
  numbers,
  padded,
  strongMotion,
  withBand,
} from "./chart.js";

const UNITS = { acceleration: [1, "m/s²"], strain: [1e6, "µε"] };

export function waveforms(record, tower, analysis, line) {
  const belongs = (c) =>
    line
      ? c.kind === line.kind && ((c.line ?? c.direction) === line.name || c.direction === "z")
      : c.kind === "acceleration";
  const samplesOf = (channel) =>
    record.channels.find((recorded) => recorded.name === channel.name)?.samples;
  const channels = tower.channels
    .filter((c) => belongs(c) && samplesOf(c))
    .sort((a, b) => b.height_m - a.height_m);
  if (!channels.length) return empty(say("The record has no such channel."));
  const [factor, unit] = UNITS[channels[0].kind];
  const rows = channels.map((channel) => centred(samplesOf(channel), factor));
  const reach = Math.max(...rows.map((row) => Math.max(...row.map(Math.abs)))) || 1;
  const decade = 10 ** Math.floor(Math.log10(reach));
  const tick = decade * Math.floor(reach / decade);
  const times = rows[0].map((_, n) => n / record.rate_hz);
  const plot = (channel, n) => {
    const isLast = n === channels.length - 1;
    const options = () => ({
      series: [{}, { stroke: colour("accent"), width: 1, points: { show: false } }],
      scales: { x: { time: false }, y: { range: [-1.05 * reach, 1.05 * reach] } },
      axes: [
        axis({ size: isLast ? 28 : 0, values: isLast ? numbers(" s") : () => [] }),
        axis({ values: numbers(), size: 54, splits: [-tick, 0, tick] }),
      ],
      padding: [7, 14, 7, 0],
      cursor: { sync: { key: "waveforms" }, points: { show: false } },
      hooks: { drawClear: [strongMotion(line?.windows)] },
    });
    const peak = analysis?.intensities.find((found) => found.channel === channel.name)?.pga_m_s2;
    const about = `${channel.direction}, ${digits(channel.height_m, 4)} m${peak == null ? "" : `, ${say("peak {value}", { value: inG(peak) })}`}`;
    return [
      h("p.trace", h("strong", channel.name), " ", h("span.quiet", about)),
      chart(`${channel.name}, ${about}`, isLast ? 108 : 80, [times, rows[n]], options),
    ];
  };
  const caption = [
    say("In {unit}, on one scale.", { unit }),
    line && [" ", say("The strong motion is shaded.")],
  ];
  return h("figure", channels.map(plot), h("figcaption", caption));
}

function centred(samples, factor) {
  const known = samples.filter((sample) => sample != null).sort((a, b) => a - b);
  const median = known[known.length >> 1];
  return samples.map((sample) => (sample == null ? null : (sample - median) * factor));
}

export function movingVelocity({ moving, overall, windows }, referenceName) {
  if (!moving.length) return empty(say("The velocity could not be followed through this record."));
  const column = (key) => moving.map((point) => point[key]);
  const times = moving.map((point) => (point.start_s + point.end_s) / 2);
  const data = withBand(times, column("velocity_m_s"), column("velocity_sigma_m_s"));
  const reference = overall.baseline_velocity_m_s;
  const options = () => ({
    ...banded(moving.length > 60 ? 0 : 4),
    scales: {
      x: { time: false, range: padded(times, 0.02) },
      y: { range: padded([...data[1], reference], 0.25) },
    },
    axes: [axis({ values: numbers(" s"), size: 30 }), axis({ values: numbers(), size: 44 })],
    hooks: {
      drawClear: [strongMotion(windows)],
      drawAxes: reference ? [level(reference, referenceName, "quiet", { side: "right" })] : [],
    },
  });
  const readout = (n) => {
    const [when, point] =
      n == null ? [say("After the shaking"), overall] : [`${fixed(times[n], 0)} s`, moving[n]];
    return `${when}: ${withSigma(point.velocity_m_s, point.velocity_sigma_m_s, 0, "m/s")}`;
  };
  const caption = say(
    "Base to top in m/s, with two sigma. Towers soften in the strong motion (shaded), so only the state after it is judged.",
  );
  return h(
    "figure",
    chart(`${say("Velocity through the shaking")}. ${readout(null)}`, 330, data, options, readout),
    h("figcaption", caption),
  );
}
