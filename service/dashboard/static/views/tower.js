import { ask, chooser, downloadButton, noteField, toast } from "../actions.js";
import { get, list, post, session } from "../api.js";
import { button, card, choice, empty, h, slot, table } from "../dom.js";
import { badge, eventName, inG, isDamage } from "../format.js";
import { alertList, byUrgency } from "../parts/alerts.js";
import { baselinesCard } from "../parts/baselines.js";
import { earthquakeInBrief } from "../parts/earthquake.js";
import { elevation } from "../parts/elevation.js";
import { growing } from "../parts/growing.js";
import { historyCard } from "../parts/history.js";
import { concernsCard, inspectionsCard } from "../parts/inspections.js";
import { gapsList, levels } from "../parts/levels.js";
import { lineChoice, pickLine } from "../parts/lines.js";
import { trendState } from "../parts/trend.js";
import { upload } from "../parts/upload.js";
import {
  instruction,
  isWatched,
  sensorsBadge,
  shownStatus,
  shownVerdict,
  toneOf,
  verdict,
} from "../parts/verdict.js";
import { ago, time, useZoneOf } from "../times.js";
import { say } from "../words.js";

const RECENT_GAPS = 5;
const CAUSES = { bells: say("Bells"), wind: say("Wind"), knock: say("Knock") };

export function towerView(id) {
  const path = `/towers/${id}`;
  const [name, top, alerts, shaft, signals, gaps, calm, events, baselines, concerns, visits] = [
    slot(h("h1")),
    ...Array.from({ length: 10 }, () => slot()),
  ];
  const [history, eventList, baselineList, visitList] = [
    historyCard(path),
    growing(`${path}/events`, 10),
    growing(`${path}/baselines`, 3),
    growing(`${path}/inspections`, 3),
  ];
  const chosen = { line: null, earthquakes: true };
  const choose = chooser(chosen);

  return {
    node: h(
      "div.stack",
      h("div", h("a.up", { href: "#/" }, say("All towers")), name),
      top,
      h(
        "div.columns",
        card(say("Elevation"), shaft),
        h(
          "div.stack.first",
          concerns,
          alerts,
          card(say("Between earthquakes"), calm),
          card(say("Signals"), signals, gaps),
        ),
      ),
      history.node,
      card(say("Events"), events),
      visits,
      baselines,
    ),
    shows: (alert) => alert.tower_id === id,
    async refresh() {
      const [tower, open, recent, versions, breaks, inspections] = await Promise.all([
        get(path),
        list("/alerts", { tower_id: id, resolved: false }, 100),
        eventList.load({ earthquakes: chosen.earthquakes }),
        baselineList.load(),
        list(`${path}/gaps`, {}, RECENT_GAPS),
        visitList.load(),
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
        list(`${path}/lines`).then(({ items }) => items),
        history.refresh(tower.description, news),
      ]);
      const steady = {
        ...tower,
        sensors: {
          ...tower.sensors,
          reported_at: isWatched(tower) ? null : tower.sensors.reported_at,
        },
      };
      useZoneOf(tower);
      this.title = tower.name;
      name.show(tower.name, (text) => text);
      top.show(steady, () => h("div.stack", instruction(steady), banner(steady)));
      concerns.show(tower.concerns, concernsCard);
      visits.show([inspections, tower.concerns], () =>
        inspectionsCard(tower, inspections.items, visitList.more(inspections)),
      );
      alerts.show(
        [open.items, tower.summary],
        () =>
          open.items.length > 0 &&
          card(say("Open alerts"), alertList(open.items.sort(byUrgency), { known: tower.summary })),
      );
      shaft.show([steady, lines, chosen.line], () => {
        const line = pickLine(lines, chosen.line);
        const parts = [
          lineChoice(say("Line drawn"), lines, line, choose("line")),
          elevation(tower.description, line),
        ];
        return h(isWatched(tower) ? "div.stack" : "div.stack.unwatched", parts);
      });
      signals.show([tower.sensors, daemon, tower.version], () => levels(tower, daemon));
      calm.show([tower.trend, tower.version], ([trend]) => [
        trendState(trend),
        h(
          "p.actions",
          h("a.button", { href: `#${path}/ambient` }, say("Modes and trend")),
          (tower.description.segments.length > 0 || tower.description.model) &&
            h("a.button", { href: `#${path}/model` }, say("3D model")),
        ),
      ]);
      gaps.show(breaks.items, gapsList);
      events.show([recent, chosen.earthquakes], () => [
        h(
          "div.head",
          choice(
            say("Events to show"),
            [
              [true, say("Earthquakes")],
              [false, say("All")],
            ],
            chosen.earthquakes,
            choose("earthquakes"),
          ),
          h(
            "p.actions",
            session.may("operator") && button(say("Upload a record"), () => upload(id)),
            recent.items.length > 0 &&
              downloadButton(say("Velocities as CSV"), `${path}/velocities.csv`),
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

function banner(tower) {
  const event = tower.status_event_id;
  const status = shownStatus(tower);
  return verdict(
    {
      status,
      summary: status === "concern" ? (tower.concerns[0]?.summary ?? tower.reason) : tower.summary,
    },
    { tone: toneOf(tower) },
    tower.last_event_is_dated &&
      h(
        "p.quiet",
        say("Last earthquake"),
        ": ",
        ago(tower.last_event_time),
        ", ",
        time(tower.last_event_time),
      ),
    tower.sensors.state !== "sound" && h("p", sensorsBadge(tower.sensors)),
    h(
      "p.actions",
      event && h("a.button", { href: `#/events/${event}` }, say("Open event {id}", { id: event })),
      !event &&
        tower.status_stands &&
        h("a.button", { href: `#/towers/${tower.id}/ambient` }, say("Open the trend")),
      tower.status_stands &&
        session.may("operator") &&
        tower.concerns[0].event_ids.length === 1 &&
        button(say("Clear after inspection"), () => clear(event ?? tower.concerns[0].event_ids[0])),
    ),
  );
}

function clear(event) {
  const content = [
    h(
      "p",
      say(
        "This takes the finding of event {id} off the tower. Do it only once an inspection has found the tower sound.",
        { id: event },
      ),
    ),
    h(
      "p.quiet",
      say(
        "The baseline stays, so damage that is real shows again in the next earthquake. After a repair, start a new baseline instead.",
      ),
    ),
    noteField(say("Who inspected it, and what did they find?"), true),
  ];
  ask(say("Clear after inspection"), say("Clear"), content, async ({ note }) => {
    await post(`/events/${event}/clear`, { note });
    toast(say("Event {id} is cleared.", { id: event }));
  });
}

function eventTable(events) {
  if (!events.length) return empty(say("Nothing has been recorded or uploaded yet."));
  const outcome = (event) => {
    if (event.cause && event.cause !== "earthquake") return badge("info", CAUSES[event.cause]);
    if (event.state !== "analysed")
      return badge(
        "inconclusive",
        event.state === "failed" ? say("Analysis failed") : say("Queued"),
      );
    const { status, evidence } = event.verdict ?? { ...event, evidence: [] };
    const isLifted = !event.concern && evidence[0]?.concern && isDamage(status);
    return [
      badge(isLifted || event.cleared_at ? status : shownVerdict({ status, evidence })),
      (isLifted || (event.cleared_at && !event.concern)) && ` (${say("cleared")})`,
    ];
  };
  const rows = table(
    [say("Event"), say("Start"), say("Peak at the base"), say("Verdict")],
    events.map((event) => [
      h("a", { href: `#/events/${event.id}` }, eventName(event.id)),
      event.is_dated ? time(event.start_time) : say("Undated"),
      [
        inG(event.pga_m_s2),
        event.earthquake && h("small.source", earthquakeInBrief(event.earthquake)),
      ],
      outcome(event),
    ]),
  );
  return h("div.brief", rows);
}
