import { changed } from "../actions.js";
import { get, list } from "../api.js";
import { choice, empty, h, slot } from "../dom.js";
import { alertList, byUrgency } from "../parts/alerts.js";
import { growing } from "../parts/growing.js";
import { say } from "../words.js";

const MOST_ZONES = 50;

const towersWithTimes = (alerts) =>
  [...new Set(alerts.map((alert) => alert.tower_id))].filter(Boolean).slice(0, MOST_ZONES);

export function alertsView() {
  const [body, all] = [slot(h("section.card")), growing("/alerts", 30)];
  const zones = {};
  let showsAll = false;
  const filter = choice(
    say("Alerts to show"),
    [
      [false, say("Open")],
      [true, say("All")],
    ],
    showsAll,
    (value) => {
      showsAll = value;
      changed();
    },
  );
  return {
    title: say("Alerts"),
    node: h("div.stack", h("div.head", h("h1", say("Alerts")), filter), body),
    shows: () => true,
    async refresh() {
      const isAll = showsAll;
      const page = await (isAll ? all.load() : list("/alerts", { resolved: false }));
      const alerts = isAll ? page.items : page.items.sort(byUrgency);
      await Promise.all(
        towersWithTimes(alerts)
          .filter((id) => !(id in zones))
          .map(async (id) => (zones[id] = (await get(`/towers/${id}`)).site.timezone)),
      );
      body.show([isAll, page], () => [
        alerts.length
          ? alertList(alerts, { zones })
          : empty(isAll ? say("No alert has been raised yet.") : say("No alert is open.")),
        all.more(page),
      ]);
    },
  };
}
