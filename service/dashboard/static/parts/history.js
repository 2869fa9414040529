// Stiffness and velocity after each earthquake, for one layer at a time.

import { chooser } from "../actions.js";
import { card, choice, empty, h, slot, table } from "../dom.js";
import { badge, eventName, heights, withSigma, WORDS } from "../format.js";
import { clock } from "../times.js";
import { say } from "../words.js";
import { axis, banded, chart, dates, DAY_S, level, numbers, padded, withBand } from "./chart.js";
import { growing } from "./growing.js";
import { lineChoice, lineKey, MEASURES, pickLine } from "./lines.js";

const OVERALL = say("Overall");

export function historyCard(path) {
  const [body, source, chosen] = [slot(), growing(`${path}/velocities`, 100), {}];
  const choose = chooser(chosen);
  let loaded = {};
  return {
    node: card(say("Through time"), body),
    async refresh(tower, news) {
      const key = [news, source.count()].join();
      if (key !== loaded.key) loaded = { key, page: await source.load() };
      const events = [...loaded.page.items].reverse();
      body.show([key, chosen], () => {
        const measured = events.filter((event) => event.lines.length);
        const compared = (event) => event.lines.some((l) => l.overall.velocity_drop_pct != null);
        const { lines, worst_line } = measured.findLast(compared) ?? measured.at(-1) ?? {};
        if (!lines) return empty(say("The first earthquake will start these charts."));
        const line = pickLine(lines, chosen.line, worst_line);
        const damaged = line.layers[line.damaged_layer];
        const names = [OVERALL, ...(line.layers.length > 1 ? line.layers.map(heights) : [])];
        const name = [chosen.layer, damaged && heights(damaged), OVERALL].find((n) =>
          names.includes(n),
        );
        const points = events
          .map((event) => ({ event, span: spanOf(event, line, name) }))
          .filter((point) => point.span);
        const isByDate = chosen.isByDate ?? events.every((event) => event.is_dated);
        const bases =
          tower.segments.length && line.kind !== "strain"
            ? ["stiffness", "velocity"]
            : ["velocity"];
        const figures = bases.map((basis) => figure(basis, points, tower.analysis, isByDate));
        return [
          h(
            "div.head",
            choice(
              say("Layer"),
              names.map((n) => [n, n]),
              name,
              choose("layer"),
            ),
            lineChoice(say("Line charted"), lines, line, choose("line")),
            choice(
              say("Spacing"),
              [
                [true, say("By date")],
                [false, say("By event")],
              ],
              isByDate,
              choose("isByDate"),
            ),
          ),
          h("div.pair", figures),
          !tower.segments.length &&
            h(
              "p.quiet.small",
              say("Stiffness is not known, since the tower file has no segments."),
            ),
          h("details", h("summary", say("As a table")), values(points)),
          source.more(loaded.page),
        ];
      });
    },
  };
}

function spanOf(event, line, name) {
  const own = event.lines.find((other) => lineKey(other) === lineKey(line));
  return name === OVERALL ? own?.overall : own?.layers.find((layer) => heights(layer) === name);
}

const when = (event) =>
  event.is_dated
    ? clock(event.start_time)
    : say("undated, stored {time}", { time: clock(event.start_time) });

function figure(basis, all, settings, isByDate) {
  const { read, floors, throughTime } = MEASURES[basis];
  const points = all.filter(({ span }) => read(span)[0] != null);
  const title = h("h3", throughTime);
  if (!points.length) {
    return h("figure", title, empty(say("It is not known here. Each event’s page says why.")));
  }
  const times = points.map(({ event }, n) => (isByDate ? new Date(event.start_time) / 1000 : n));
  const margin = isByDate ? DAY_S : 1;
  const ids = (_, ticks) => ticks.map((n) => points[n]?.event.event_id ?? "");
  const along = isByDate
    ? { space: 80, values: dates }
    : { incrs: [1, 2, 5, 10, 20, 50, 100, 1000], values: ids };
  const changes = points.map(({ span }) => -read(span)[0]);
  const data = withBand(
    times,
    changes,
    points.map(({ span }) => read(span)[1]),
  );
  const [warning, alarm] = floors(settings).map((floor) => -floor);
  // One poor record's wide band must not flatten all the others.
  const edges = [...data[2], ...data[3]].map((edge) =>
    Math.min(Math.max(edge, 1.5 * alarm), -alarm),
  );
  const options = () => ({
    ...banded(points.length > 150 ? 3 : 6),
    scales: {
      x: {
        time: isByDate,
        range: () =>
          times.at(-1) > times[0] ? padded(times, 0.03) : [times[0] - margin, times[0] + margin],
      },
      y: { range: padded([...changes, ...edges, 0, alarm]) },
    },
    axes: [axis({ ...along, size: 30 }), axis({ values: numbers(" %"), size: 54 })],
    hooks: {
      drawAxes: [
        level(warning, WORDS.warning, "warning", { dash: [2, 3] }),
        level(alarm, WORDS.alarm, "alarm"),
      ],
    },
  });
  const readout = (index) => {
    const { event, span } = points[index ?? points.length - 1];
    const [change, sigma] = read(span);
    return `${eventName(event.event_id)}, ${when(event)}: ${withSigma(-change, sigma, 1, "%")}`;
  };
  const restsOnStiffness =
    basis === "velocity" && all.some(({ span }) => span.stiffness_loss_pct != null);
  const caption = [
    say("The band is two sigma."),
    restsOnStiffness && [" ", say("Where stiffness is known, the verdict rests on that.")],
  ];
  return h(
    "figure",
    title,
    chart(`${throughTime}. ${readout(null)}`, 230, data, options, readout),
    h("figcaption", caption),
  );
}

const values = (points) =>
  table(
    [
      say("Event"),
      say("Start"),
      say("Baseline"),
      say("Velocity"),
      say("Drop in velocity"),
      say("Loss of stiffness"),
      say("Status"),
    ],
    [...points]
      .reverse()
      .map(({ event, span }) => [
        h("a", { href: `#/events/${event.event_id}` }, eventName(event.event_id)),
        when(event),
        event.baseline_version,
        withSigma(span.velocity_m_s, span.velocity_sigma_m_s, 0, "m/s"),
        withSigma(span.velocity_drop_pct, span.velocity_drop_sigma_pct, 1, "%"),
        withSigma(span.stiffness_loss_pct, span.stiffness_loss_sigma_pct, 1, "%"),
        badge(span.status ?? "inconclusive"),
      ]),
  );
