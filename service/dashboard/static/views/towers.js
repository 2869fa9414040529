import { list } from "../api.js";
import { card, empty, h, slot } from "../dom.js";
import { ADVICE, ago, badge, counted, gravity, inG, WORDS, WORST_FIRST } from "../format.js";
import { sensorsBadge, toneOf } from "../parts/verdict.js";

const SENSORS_WORST_FIRST = ["silent", "faulty", "absent", "sound"];

export function towersView() {
  const [heading, body] = [slot(h("h1")), slot()];
  return {
    title: "Towers",
    node: h("div.stack", heading, body),
    shows(alert) {
      return this.alarmed.includes(alert.tower_id);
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
      this.alarmed = towers.filter((tower) => tower.status === "alarm").map((tower) => tower.id);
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
  return (
    gravity(a.status) - gravity(b.status) || sensing(a) - sensing(b) || a.name.localeCompare(b.name)
  );
}

function headline(towers) {
  const count = (status) => towers.filter((tower) => tower.status === status).length;
  const unwatched = towers.filter((tower) => tower.sensors.state !== "sound").length;
  if (count("alarm")) return `Alarm at ${counted(count("alarm"), "tower")}`;
  if (count("warning")) return `Warning at ${counted(count("warning"), "tower")}`;
  if (count("inconclusive")) return `Cannot tell for ${counted(count("inconclusive"), "tower")}`;
  if (unwatched) return `${counted(unwatched, "tower")} not fully watched`;
  return towers.length ? WORDS.ok : "Towers";
}

function tally(towers) {
  const counts = WORST_FIRST.map((status) => [
    status,
    towers.filter((tower) => tower.status === status).length,
  ]);
  const isUnwatched = towers.some((tower) => toneOf(tower) === "unwatched");
  return h(
    isUnwatched ? "p.actions.unwatched" : "p.actions",
    counts.map(([status, count]) => count > 0 && badge(status, `${WORDS[status]}: ${count}`)),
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
    ADVICE[tower.status] && h("p.advice", ADVICE[tower.status]),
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
