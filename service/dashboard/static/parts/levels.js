// What the daemon last said of each channel.

import { empty, h } from "../dom.js";
import { badge, capital, counted, digits, sentence, time } from "../format.js";
import { isWatched, sensorsBadge } from "./verdict.js";

// A meter is logarithmic, and spans these powers of ten in SI units.
const SCALES = {
  acceleration: { decades: [-6, 1], factor: 1000, unit: "mm/s²" },
  strain: { decades: [-10, -3], factor: 1e6, unit: "µε" },
};

export function levels(tower, daemon) {
  if (!daemon)
    return empty("No daemon records this tower, so there are no live signals. It takes uploads.");
  const channels = new Map(tower.description.channels.map((channel) => [channel.name, channel]));
  const rows = isWatched(tower) ? daemon.levels.filter((level) => channels.has(level.channel)) : [];
  return [
    h("p.head", sensorsBadge(tower.sensors), h("span.quiet", `Daemon on ${daemon.host}`)),
    daemon.error && !isWatched(tower) && h("p", sentence(daemon.error)),
    daemon.waiting_events > 0 &&
      h("p", `${counted(daemon.waiting_events, "event")} not yet in the database.`),
    rows.length
      ? h(
          "ul.levels",
          { "aria-label": "Signal levels, root mean square" },
          rows.map((level) => row(level, channels.get(level.channel))),
        )
      : empty("There are no current levels."),
  ];
}

function row(level, channel) {
  const scale = SCALES[channel.kind];
  let [share, reading] = [0, "–"];
  if (!scale && level.mean != null) reading = `${digits(level.mean)} °C`;
  if (scale && level.rms) {
    const [low, high] = scale.decades;
    share = Math.min(Math.max((Math.log10(level.rms) - low) / (high - low), 0.01), 1);
    reading = `${digits(level.rms * scale.factor, 2)} ${scale.unit}`;
  }
  return h(
    "li",
    h(
      "span",
      h("strong", channel.name),
      " ",
      scale && h("span.quiet", `${digits(channel.height_m, 4)}\u00a0m`),
    ),
    level.fault
      ? h("span", badge("warning", capital(level.fault)))
      : h(scale ? "span.meter" : "span", h("span", { style: { width: `${100 * share}%` } })),
    h("span.number", reading),
  );
}

export function gapsList(gaps) {
  const entry = (gap) => {
    const seconds = (new Date(gap.end_time) - new Date(gap.start_time)) / 1000;
    const length = seconds < 120 ? `${digits(seconds, 2)} s` : `${Math.round(seconds / 60)} min`;
    return h(
      "li",
      time(gap.start_time),
      gap.end_time ? `, for ${length}: ` : ", until now: ",
      gap.reason,
    );
  };
  return (
    gaps.length > 0 &&
    h("details", h("summary", "Latest gaps in the recording"), h("ul.notes", gaps.map(entry)))
  );
}
