// What the daemon last said of each channel.

import { empty, h, svg } from "../dom.js";
import { badge, digits, metres, sentence } from "../format.js";
import { time } from "../times.js";
import { say, woven } from "../words.js";
import { isWatched, sensorsBadge } from "./verdict.js";

const SCALES = { acceleration: [1000, "mm/s²"], strain: [1e6, "µε"] };
const FAULTS = { dead: say("Dead"), clipped: say("Clipped"), noisy: say("Noisy") };
const TRACE_REACH = 100;

export function levels(tower, daemon) {
  if (!daemon)
    return empty(
      say("No daemon records this tower, so there are no live signals. It takes uploads."),
    );
  const channels = new Map(tower.description.channels.map((channel) => [channel.name, channel]));
  const rows = isWatched(tower) ? daemon.levels.filter((level) => channels.has(level.channel)) : [];
  return [
    h(
      "p.head",
      sensorsBadge(tower.sensors),
      h("span.quiet", woven("Daemon on {host}", { host: h("code", daemon.host) })),
    ),
    daemon.error && !isWatched(tower) && h("p", sentence(daemon.error)),
    daemon.waiting_events > 0 &&
      h("p", say("Events that are not yet in the database: {waiting_events}.", daemon)),
    rows.length
      ? [
          h(
            "ul.levels",
            rows.map((level) => row(level, channels.get(level.channel))),
          ),
          h(
            "p.quiet.small",
            say(
              "Each trace is the latest 5 s, scaled to its own peak. The number is its root mean square.",
            ),
          ),
        ]
      : empty(say("There are no current levels.")),
  ];
}

function row(level, channel) {
  const [factor, unit] = SCALES[channel.kind] ?? [];
  let reading = "–";
  if (!unit && level.mean != null) reading = `${digits(level.mean)} °C`;
  if (unit && level.rms) reading = `${digits(level.rms * factor, 2)} ${unit}`;
  return h(
    "li",
    h("span", h("strong", channel.name), " ", unit && h("span.quiet", metres(channel.height_m))),
    h("span.live", level.fault && badge("warning", FAULTS[level.fault]), unit && trace(level)),
    h("span.number", reading),
  );
}

const trace = ({ channel, trace_pct }) =>
  trace_pct.length > 0 &&
  svg(
    "svg",
    {
      viewBox: `0 ${-TRACE_REACH} ${trace_pct.length - 1} ${2 * TRACE_REACH}`,
      preserveAspectRatio: "none",
      role: "img",
      "aria-label": say("Live trace of {channel}", { channel }),
    },
    svg("polyline", { points: trace_pct.map((pct, n) => [n, -pct]).join(" ") }),
  );

export function gapsList(gaps) {
  const entry = (gap) => {
    const seconds = (new Date(gap.end_time) - new Date(gap.start_time)) / 1000;
    const length = seconds < 120 ? `${digits(seconds, 2)} s` : `${Math.round(seconds / 60)} min`;
    return h(
      "li",
      time(gap.start_time),
      `, ${gap.end_time ? say("for {length}", { length }) : say("until now")}: `,
      gap.reason,
    );
  };
  return (
    gaps.length > 0 &&
    h("details", h("summary", say("Latest gaps in the recording")), h("ul.notes", gaps.map(entry)))
  );
}
