import { ask, chooser, downloadButton, noteField, toast } from "../actions.js";
import { get, list, post, session } from "../api.js";
import { button, card, choice, empty, h, slot, table } from "../dom.js";
import { ago, badge, capital, gravity, inG, time } from "../format.js";
import { alertList, byUrgency } from "../parts/alerts.js";
import { baselinesCard } from "../parts/baselines.js";
import { elevation } from "../parts/elevation.js";
import { growing } from "../parts/growing.js";
import { historyCard } from "../parts/history.js";
import { gapsList, levels } from "../parts/levels.js";
import { lineChoice, lineKey, pickLine } from "../parts/lines.js";
import { trendState } from "../parts/trend.js";
import { upload } from "../parts/upload.js";
import { isWatched, sensorsBadge, toneOf, verdict } from "../parts/verdict.js";

const RECENT_GAPS = 5;

export function towerView(id) {
  const path = `/towers/${id}`;
  const [name, top, alerts, shaft, signals, gaps, calm, events, baselines] = [
    slot(h("h1")),
    ...Array.from({ length: 8 }, () => slot()),
  ];
  const [history, eventList, baselineList] = [
    historyCard(path),
    growing(`${path}/events`, 10),
    growing(`${path}/baselines`, 3),
  ];
  const chosen = { line: null, earthquakes: true };
  const choose = chooser(chosen);
  let analyses = { lines: [] };

  return {
    node: h(
      "div.stack",
      h("div", h("a.up", { href: "#/" }, "All towers"), name),
      top,
      h(
        "div.columns",
        card("Elevation", shaft),
        h(
          "div.stack.first",
          alerts,
          card("Between earthquakes", calm),
          card("Signals", signals, gaps),
        ),
      ),
      history.node,
      card("Events", events),
      baselines,
    ),
    shows: (alert) => alert.tower_id === id,
    async refresh() {
      const [tower, open, recent, versions, breaks] = await Promise.all([
        get(path),
        list("/alerts", { tower_id: id, resolved: false }, 100),
        eventList.load({ earthquakes: chosen.earthquakes }),
        baselineList.load(),
        list(`${path}/gaps`, {}, RECENT_GAPS),
      ]);
      const news = JSON.stringify([
        tower.version,
        tower.status_event_id,
        tower.summary,
        recent.items,
        versions.items,
      ]);
      const [daemon, lines] = await Promise.all([
        tower.sensors.reported_at && get(`${path}/daemon`),
        news === analyses.news ? analyses.lines : judgedLines(tower),
        history.refresh(tower.description, news),
      ]);
      analyses = { news, lines };
      const steady = {
        ...tower,
        sensors: {
          ...tower.sensors,
          reported_at: isWatched(tower) ? null : tower.sensors.reported_at,
        },
      };
      this.title = tower.name;
      name.show(tower.name, (text) => text);
      top.show(steady, banner);
      alerts.show(
        [open.items, tower.summary],
        () =>
          open.items.length > 0 &&
          card("Open alerts", alertList(open.items.sort(byUrgency), { known: tower.summary })),
      );
      shaft.show([steady, lines, chosen.line], () => {
        const known = vouchedFor(tower, lines);
        const line = pickLine(known, chosen.line);
        const parts = [
          lineChoice("Line drawn", known, line, choose("line")),
          elevation(tower.description, line),
        ];
        return h(isWatched(tower) ? "div.stack" : "div.stack.unwatched", parts);
      });
      signals.show([tower.sensors, daemon, tower.version], () => levels(tower, daemon));
      calm.show([tower.trend, tower.version], ([trend]) => [
        trendState(trend),
        h(
          "p.actions",
          h("a.button", { href: `#${path}/ambient` }, "Modes and trend"),
          (tower.description.segments.length > 0 || tower.description.model) &&
            h("a.button", { href: `#${path}/model` }, "3D model"),
        ),
      ]);
      gaps.show(breaks.items, gapsList);
      events.show([recent, chosen.earthquakes], () => [
        h(
          "div.head",
          choice(
            "Events to show",
            [
              [true, "Earthquakes"],
              [false, "All"],
            ],
            chosen.earthquakes,
            choose("earthquakes"),
          ),
          h(
            "p.actions",
            session.may("operator") && button("Upload a record", () => upload(id)),
            recent.items.length > 0 &&
              downloadButton("Velocities as CSV", `${path}/velocities.csv`),
          ),
        ),
        eventTable(recent.items),
        eventList.more(recent),
      ]);
      baselines.show([versions, tower.status, tower.version], () =>
        baselinesCard(tower, versions.items, baselineList.more(versions)),
      );
    },
  };
}

/** Each layer as bad as it was in the event that gave the status, or in the latest. */
async function judgedLines(tower) {
  const ids = [...new Set([tower.status_event_id, tower.last_event_id])].filter(Boolean);
  const events = await Promise.all(ids.map((id) => get(`/events/${id}`)));
  const counts = events.filter(
    (event, n) =>
      event.status &&
      (n
        ? event.concern || !event.cleared_at
        : tower.status_stands || event.summary === tower.summary),
  );
  if (counts[0] !== events[0]) return [];
  const [first, later] = await Promise.all(
    counts.map((event) => get(`/events/${event.id}/analysis`)),
  );
  return (first?.lines ?? []).filter(decides).map((line) => {
    const again = later?.lines.find((other) => lineKey(other) === lineKey(line));
    const worse = (layer) => {
      const same = again?.layers.find(
        (other) => other.bottom_m === layer.bottom_m && other.top_m === layer.top_m,
      );
      return same && gravity(same.status) < gravity(layer.status)
        ? { ...same, basis: again.basis }
        : layer;
    };
    return { ...line, windows: null, moving: null, layers: line.layers.map(worse) };
  });
}

const decides = (line) =>
  line.kind === "acceleration" || (line.basis === "velocity" && gravity(line.status) < 2);

/** What was sound at the last earthquake is not known to be sound while anything is in doubt. */
function vouchedFor(tower, lines) {
  const doubt = (part) => (part.status === "ok" ? { ...part, status: "inconclusive" } : part);
  return tower.doubt || tower.trend.state === "drift" || tower.sensors.state === "silent"
    ? lines.map((line) => ({ ...doubt(line), layers: line.layers.map(doubt) }))
    : lines;
}

function banner(tower) {
  const event = tower.status_event_id;
  return verdict(
    tower,
    { tone: toneOf(tower) },
    tower.last_event_is_dated &&
      h(
        "p.quiet",
        "Last earthquake: ",
        ago(tower.last_event_time),
        ", ",
        time(tower.last_event_time),
      ),
    tower.sensors.state !== "sound" && h("p", sensorsBadge(tower.sensors)),
    h(
      "p.actions",
      event && h("a.button", { href: `#/events/${event}` }, `Open event ${event}`),
      !event &&
        tower.status_stands &&
        h("a.button", { href: `#/towers/${tower.id}/ambient` }, "Open the trend"),
      event &&
        tower.status_stands &&
        session.may("operator") &&
        button("Clear after inspection", () => clear(event)),
    ),
  );
}

function clear(event) {
  const content = [
    h(
      "p",
      `This takes the finding of event ${event} off the tower, and resolves its alerts. Do it only once an inspection has found the tower sound.`,
    ),
    h(
      "p.quiet",
      "The baseline stays, so damage that is real shows again in the next earthquake. After a repair, start a new baseline instead.",
    ),
    noteField("Who inspected it, and what did they find?", true),
  ];
  ask("Clear after inspection", "Clear", content, async ({ note }) => {
    await post(`/events/${event}/clear`, { note });
    toast(`Event ${event} is cleared.`);
  });
}

function eventTable(events) {
  if (!events.length) return empty("Nothing has been recorded or uploaded yet.");
  const outcome = (event) => {
    if (event.cause && event.cause !== "earthquake") return badge("info", capital(event.cause));
    if (event.state !== "analysed")
      return badge("inconclusive", event.state === "failed" ? "Analysis failed" : "Queued");
    return [badge(event.status), event.cleared_at && !event.concern && " (cleared)"];
  };
  const rows = table(
    ["Event", "Start", "Peak at the base", "Verdict"],
    events.map((event) => [
      h("a", { href: `#/events/${event.id}` }, `Event ${event.id}`),
      event.is_dated ? time(event.start_time) : "Undated",
      inG(event.pga_m_s2),
      outcome(event),
    ]),
  );
  return h("div.brief", rows);
}
