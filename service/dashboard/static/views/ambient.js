import { chooser } from "../actions.js";
import { get, getLarge } from "../api.js";
import { button, card, choice, empty, h, slot } from "../dom.js";
import { counted, fixed, sentence, time } from "../format.js";
import { modeTable, shapes, stabilisation } from "../parts/modes.js";
import {
  againstTemperature,
  controlChart,
  measured,
  shortName,
  temperature,
  trendState,
} from "../parts/trend.js";

const PERIODS = [
  [7, "Week"],
  [31, "Month"],
  [366, "Year"],
  [4000, "All"],
];
const METHODS = { regression: "regression on temperature", components: "the other modes, and the time of year" };

export function ambientView(id) {
  const path = `/towers/${id}`;
  const [up, top, charts, record] = Array.from({ length: 4 }, () => slot());
  const chosen = { days: 31, quantity: null, record: null };
  const choose = chooser(chosen);
  let [loaded, opened] = [{}, {}];

  return {
    node: h("div.stack", h("div", up, h("h1", "Between earthquakes")), top, charts, record),
    async refresh() {
      const tower = await get(path);
      const key = JSON.stringify([tower.trend, chosen.days]);
      if (key !== loaded.key)
        loaded = { key, trend: await getLarge(`${path}/trend?days=${chosen.days}`) };
      const { trend } = loaded;
      const ids = trend.record_ids;
      const shown = ids.includes(chosen.record) ? chosen.record : ids.at(-1);
      if (shown !== opened.id) opened = await open(shown);
      this.title = `${tower.name} between earthquakes`;
      up.show(tower.name, () => h("a.up", { href: `#${path}` }, tower.name));
      top.show(key, () =>
        h("section.card", trendState(tower.trend), training(trend, tower.description.ambient)),
      );
      charts.show(
        [key, chosen.quantity],
        () => ids.length > 0 && throughTime(trend, chosen, choose),
      );
      record.show(
        [key, shown],
        () => shown && oneRecord(opened, tower.description, ids, choose("record")),
      );
    },
  };
}

async function open(id) {
  if (!id) return {};
  const expired = (error) => (error.status === 404 ? null : Promise.reject(error));
  const [record, diagram] = await Promise.all([
    get(`/ambient/${id}`),
    get(`/ambient/${id}/stabilisation`).catch(expired),
  ]);
  return { ...record, diagram };
}

function training(trend, settings) {
  const of = trend.is_trained ? "" : ` of ${settings.training_days}`;
  return (
    trend.compensation &&
    h(
      "p.quiet.small",
      `${fixed(trend.days_learnt, 0)}${of} days are learnt, by ${METHODS[trend.compensation]}.`,
    )
  );
}

function throughTime(trend, chosen, choose) {
  const all = trend.quantities;
  const quantity = all.find((own) => own.name === chosen.quantity) ?? all.find((own) => own.values);
  const figures =
    quantity &&
    [
      measured(trend, quantity),
      againstTemperature(trend, quantity),
      controlChart(trend, quantity),
      temperature(trend),
    ].filter(Boolean);
  return card(
    "Through time",
    h(
      "div.head",
      choice(
        "Quantity",
        all.map((own) => [own.name, shortName(own)]),
        quantity?.name,
        choose("quantity"),
      ),
      choice("Period", PERIODS, chosen.days, choose("days")),
    ),
    quantity
      ? [0, 2].map((n) => figures[n] && h("div.pair", figures.slice(n, n + 2)))
      : empty(`No mode has been found in ${counted(trend.times.length, "record")}.`),
  );
}

function oneRecord({ id, start_time, duration_s, failure, result, diagram }, tower, ids, show) {
  const place = ids.indexOf(id);
  const step = (text, to) => button(text, () => show(to));
  return h(
    "section.card",
    h(
      "div.head",
      h("h2", "Record of ", time(start_time), h("small", ` · ${fixed(duration_s / 60, 0)} min`)),
      h(
        "p.actions",
        place > 0 && step("Earlier", ids[place - 1]),
        place < ids.length - 1 && [step("Later", ids[place + 1]), step("Latest", null)],
      ),
    ),
    result
      ? [
          h("div.pair", h("div.stack", modeTable(result)), shapes(result, tower)),
          stabilisation(diagram, result),
        ]
      : empty(sentence(`it could not be analysed: ${failure}`)),
  );
}
