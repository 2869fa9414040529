import { changed } from "../actions.js";
import { list } from "../api.js";
import { choice, empty, h, slot } from "../dom.js";
import { alertList, byUrgency } from "../parts/alerts.js";
import { growing } from "../parts/growing.js";

export function alertsView() {
  const [body, all] = [slot(h("section.card")), growing("/alerts", 30)];
  let showsAll = false;
  const filter = choice(
    "Alerts to show",
    [
      [false, "Open"],
      [true, "All"],
    ],
    showsAll,
    (value) => {
      showsAll = value;
      changed();
    },
  );
  return {
    title: "Alerts",
    node: h("div.stack", h("div.head", h("h1", "Alerts"), filter), body),
    shows: () => true,
    async refresh() {
      const isAll = showsAll;
      const page = await (isAll ? all.load() : list("/alerts", { resolved: false }));
      const alerts = isAll ? page.items : page.items.sort(byUrgency);
      body.show([isAll, page], () => [
        alerts.length
          ? alertList(alerts)
          : empty(isAll ? "No alert has been raised yet." : "No alert is open."),
        all.more(page),
      ]);
    },
  };
}
