// The fleet: a map, and the towers in the order in which to inspect them.

import { AS_IT_IS, get } from "../api.js";
import { button, card, empty, h, slot } from "../dom.js";
import { badge, inG, WORDS } from "../format.js";
import { fleetMap } from "../parts/map.js";
import { sensorsBadge, shownStatus, toneOf } from "../parts/verdict.js";
import { ago, withLocalTimes } from "../times.js";
import { say, several, woven } from "../words.js";

const AT_FIRST = 30;
const SEARCHED_FROM = 8;
const HEADLINES = {
  alarm: (count) => several(count, "Alarm at 1 tower", "Alarm at {count} towers"),
  warning: (count) => several(count, "Warning at 1 tower", "Warning at {count} towers"),
  inconclusive: (count) =>
    several(count, "Cannot tell for 1 tower", "Cannot tell for {count} towers"),
  concern: (count) =>
    several(count, "1 tower is to be checked", "{count} towers are to be checked"),
};

export function towersView() {
  const [heading, top, body, map] = [slot(h("h1")), slot(), slot(), fleetMap()];
  const search = h("input", {
    type: "search",
    "aria-label": say("Find a tower"),
    placeholder: say("Find a tower"),
    oninput: showList,
  });
  let [towers, count] = [[], AT_FIRST];

  function showList() {
    const wanted = plain(search.value.trim());
    const found = towers.filter(
      ({ id, name }) => !wanted || plain(`${name} ${id}`).includes(wanted),
    );
    const more = () => {
      count *= 4;
      showList();
    };
    body.show([found.slice(0, count), found.length], ([shown]) => [
      shown.length > 0 && h("ol.towers", shown.map(entry)),
      !shown.length && (towers.length ? empty(say("No tower has that name.")) : noTowers()),
      found.length > count &&
        h("p.actions", button(say("Show more of the {count}", { count: found.length }), more)),
    ]);
  }

  return {
    title: say("Towers"),
    node: h("div.stack", heading, top, h("div.fleet", h("div.stack", search, body), map.node)),
    shows: (alert) =>
      alert.kind === "damage" &&
      towers.slice(0, count).some((tower) => tower.id === alert.tower_id && tower.has_concerns),
    close: map.close,
    async refresh() {
      const fleet = await get("/fleet", AS_IT_IS);
      towers = fleet.towers;
      search.hidden = towers.length < SEARCHED_FROM;
      heading.show(headline(towers), (text) => text);
      const isUnwatched = towers.some((tower) => toneOf(tower) === "unwatched");
      top.show([counts(towers), isUnwatched, fleet.service_alerts], () => [
        towers.length > 1 && tally(towers, isUnwatched),
        fleet.service_alerts.map(({ message }) =>
          h(
            "a.card.tone.warning.fault",
            { href: "#/alerts" },
            badge("warning", say("Service")),
            withLocalTimes(message),
          ),
        ),
      ]);
      showList();
      map.show(towers, fleet.tiles);
    },
  };
}

/** Without case and accents, which few type on a phone. */
const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();

/** Each status with its number of towers, the gravest first. */
function counts(towers) {
  const found = new Map();
  for (const tower of [...towers].sort((a, b) => b.urgency - a.urgency)) {
    found.set(shownStatus(tower), (found.get(shownStatus(tower)) ?? 0) + 1);
  }
  return [...found];
}

function headline(towers) {
  const [status, count] = counts(towers)[0] ?? [];
  const unwatched = towers.filter((tower) => tower.sensors.state !== "sound").length;
  if (HEADLINES[status]) return HEADLINES[status](count);
  if (unwatched)
    return several(unwatched, "1 tower not fully watched", "{count} towers not fully watched");
  return towers.length ? WORDS.ok : say("Towers");
}

const tally = (towers, isUnwatched) =>
  h(
    "div.head",
    h(
      isUnwatched ? "p.actions.unwatched" : "p.actions",
      counts(towers).map(([status, count]) => badge(status, `${WORDS[status]}: ${count}`)),
    ),
    h("p.quiet.small", say("In the order in which to inspect them.")),
  );

function entry(tower) {
  const { last_event_id, last_event_pga_m_s2: peak, timezone } = tower;
  const when = tower.last_event_time ? ago(tower.last_event_time, timezone) : say("undated");
  const quake = last_event_id
    ? h("a", { href: `#/events/${last_event_id}` }, when, peak != null && `, ${inG(peak)}`)
    : say("None yet");
  const fact = (term, content) => h("div", h("dt", term), h("dd", content));
  return h(
    `li.card.tone.${toneOf(tower)}`,
    h(
      "div.head",
      h(
        "span.named",
        h("span.rank", tower.rank),
        h("h2", h("a.whole", { href: `#/towers/${tower.id}` }, tower.name)),
      ),
      h(`span.${toneOf(tower)}`, badge(shownStatus(tower))),
    ),
    tower.has_concerns && h("p.advice", tower.action),
    h("p", tower.reason, tower.place && [" ", say("Look first {place}.", tower)]),
    h(
      "dl.facts",
      fact(say("Last earthquake"), quake),
      fact(say("Sensors"), sensorsBadge(tower.sensors, timezone)),
      tower.unacknowledged > 0 &&
        fact(say("Alerts"), h("strong", say("{unacknowledged} to acknowledge", tower))),
    ),
  );
}

const noTowers = () =>
  card(
    say("No towers yet"),
    empty(
      woven("Describe one with {init}, and start it with {run}.", {
        init: h("code", "towerwatch init"),
        run: h("code", "towerwatch run tower.toml"),
      }),
    ),
  );
