import { list } from "../api.js";
import { card, empty, h, slot } from "../dom.js";
import { ago, badge, counted, inG, WORDS } from "../format.js";
import { sensorsBadge, toneOf } from "../parts/verdict.js";

const SENSORS_WORST_FIRST = ["silent", "faulty", "absent", "sound"];
const HEADLINES = { alarm: "Alarm at", warning: "Warning at", inconclusive: "Cannot tell for" };

export function towersView() {
  const [heading, body] = [slot(h("h1")), slot()];
  return {
    title: "Towers",
    node: h("div.stack", heading, body),
    shows(alert) {
      return alert.kind === "damage" && this.advised.includes(alert.tower_id);
    },
    async refresh() {
      const [{ items }, open] = await Promise.all([
        list("/towers"),
        list("/alerts", { resolved: false }, 500),
      ]);
      const towers = items.map((tower) => ({
        ...tower,
        sensors: {
          ...tower.sensors,
          reported_at: tower.sensors.state === "silent" ? tower.sensors.reported_at : null,
        },
        unseen: open.items.filter(
          (a) => a.tower_id === tower.id && !a.acknowledged_at && a.severity !== "info",
        ).length,
      }));
      towers.sort(worstFirst);
      this.advised = towers.filter((tower) => tower.concerns.length).map((tower) => tower.id);
      const ofService = open.items.filter((alert) => !alert.tower_id).map((alert) => alert.message);
      heading.show(headline(towers), (text) => text);
      body.show([towers, ofService], () => [
        towers.length > 1 && tally(towers),
        ofService.map((text) =>
          h("a.card.tone.warning.fault", { href: "#/alerts" }, badge("warning", "Service"), text),
        ),
        towers.length ? h("ul.towers", towers.map(entry)) : noTowers(),
      ]);
    },
  };
}

function worstFirst(a, b) {
  const sensing = (tower) => SENSORS_WORST_FIRST.indexOf(tower.sensors.state);
  return b.urgency - a.urgency || sensing(a) - sensing(b) || a.name.localeCompare(b.name);
}

/** Each status with its number of towers, in the towers' own order. */
function counts(towers) {
  const found = new Map();
  for (const { status } of towers) found.set(status, (found.get(status) ?? 0) + 1);
  return [...found];
}

function headline(towers) {
  const [status, count] = counts(towers)[0] ?? [];
  const unwatched = towers.filter((tower) => tower.sensors.state !== "sound").length;
  if (HEADLINES[status]) return `${HEADLINES[status]} ${counted(count, "tower")}`;
  const concerned = towers.filter((tower) => tower.concerns.length > 0).length;
  if (concerned) return `Concerns at ${counted(concerned, "tower")}`;
  if (unwatched) return `${counted(unwatched, "tower")} not fully watched`;
  return towers.length ? WORDS.ok : "Towers";
}

function tally(towers) {
  const isUnwatched = towers.some((tower) => toneOf(tower) === "unwatched");
  return h(
    isUnwatched ? "p.actions.unwatched" : "p.actions",
    counts(towers).map(([status, count]) => badge(status, `${WORDS[status]}: ${count}`)),
  );
}

function entry(tower) {
  const when = tower.last_event_is_dated ? ago(tower.last_event_time) : "undated";
  const quake = tower.last_event_id
    ? h(
        "a",
        { href: `#/events/${tower.last_event_id}` },
        when,
        tower.last_event_pga_m_s2 != null && `, ${inG(tower.last_event_pga_m_s2)}`,
      )
    : "None yet";
  return h(
    `li.card.tone.${toneOf(tower)}`,
    h(
      "div.head",
      h("h2", h("a.whole", { href: `#/towers/${tower.id}` }, tower.name)),
      h(`span.${toneOf(tower)}`, badge(tower.status)),
    ),
    tower.concerns.length > 0 && h("p.advice", { lang: tower.language }, tower.action),
    h("p", tower.summary),
    h(
      "dl.facts",
      h("div", h("dt", "Last earthquake"), h("dd", quake)),
      h("div", h("dt", "Sensors"), h("dd", sensorsBadge(tower.sensors))),
      tower.unseen > 0 &&
        h("div", h("dt", "Alerts"), h("dd", h("strong", `${tower.unseen} to acknowledge`))),
    ),
  );
}

const noTowers = () =>
  card(
    "No towers yet",
    empty(
      "Describe one with ",
      h("code", "towerwatch init"),
      ", and start it with ",
      h("code", "towerwatch run tower.toml"),
      ".",
    ),
  );
