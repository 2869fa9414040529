import { chooser } from "../actions.js";
import { get, getLarge } from "../api.js";
import { button, card, choice, empty, h, slot } from "../dom.js";
import { fixed, sentence } from "../format.js";
import { modeTable, shapes, stabilisation } from "../parts/modes.js";
import {
  againstTemperature,
  controlChart,
  measured,
  shortName,
  temperature,
  trendState,
} from "../parts/trend.js";
import { showInstruction } from "../parts/verdict.js";
import { time, useZoneOf } from "../times.js";
import { say, several, woven } from "../words.js";

const PERIODS = [
  [7, say("Week")],
  [31, say("Month")],
  [366, say("Year")],
  [4000, say("All")],
];
const METHODS = {
  regression: say("The weather is taken out by regression on temperature."),
  components: say("The weather is taken out by the other modes, and the time of year."),
};

export function ambientView(id) {
  const path = `/towers/${id}`;
  const [up, advice, top, charts, record] = Array.from({ length: 5 }, () => slot());
  const chosen = { days: 31, quantity: null, record: null };
  const choose = chooser(chosen);
  let [loaded, opened] = [{}, {}];

  return {
    node: h(
      "div.stack",
      h("div", up, h("h1", say("Between earthquakes"))),
      advice,
      top,
      charts,
      record,
    ),
    async refresh() {
      const tower = await get(path);
      const key = JSON.stringify([tower.trend, chosen.days]);
      if (key !== loaded.key)
        loaded = { key, trend: await getLarge(`${path}/trend?days=${chosen.days}`) };
      const { trend } = loaded;
      const ids = trend.record_ids;
      const shown = ids.includes(chosen.record) ? chosen.record : ids.at(-1);
      if (shown !== opened.id) opened = await open(shown);
      useZoneOf(tower);
      this.title = `${tower.name}: ${say("Between earthquakes")}`;
      showInstruction(advice, tower);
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
  const days = { days: fixed(trend.days_learnt ?? 0, 0), needed: settings.training_days };
  const learnt = trend.is_trained
    ? say("{days} days are learnt.", days)
    : say("{days} of {needed} days are learnt.", days);
  return trend.compensation && h("p.quiet.small", learnt, " ", METHODS[trend.compensation]);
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
    say("Through time"),
    h(
      "div.head",
      choice(
        say("Quantity"),
        all.map((own) => [own.name, shortName(own)]),
        quantity?.name,
        choose("quantity"),
      ),
      choice(say("Period"), PERIODS, chosen.days, choose("days")),
    ),
    quantity
      ? [0, 2].map((n) => figures[n] && h("div.pair", figures.slice(n, n + 2)))
      : empty(
          several(
            trend.times.length,
            "No mode has been found in 1 record.",
            "No mode has been found in {count} records.",
          ),
        ),
  );
}

function oneRecord({ id, start_time, duration_s, failure, result, diagram }, tower, ids, show) {
  const place = ids.indexOf(id);
  const step = (text, to) => button(text, () => show(to));
  return h(
    "section.card",
    h(
      "div.head",
      h(
        "h2",
        woven("Record of {time}", { time: time(start_time) }),
        h("small", ` · ${fixed(duration_s / 60, 0)} min`),
      ),
      h(
        "p.actions",
        place > 0 && step(say("Earlier"), ids[place - 1]),
        place < ids.length - 1 && [step(say("Later"), ids[place + 1]), step(say("Latest"), null)],
      ),
    ),
    result
      ? [
          h("div.pair", h("div.stack", modeTable(result)), shapes(result, tower)),
          stabilisation(diagram, result),
        ]
      : empty(sentence(`${say("The analysis failed")}: ${failure}`)),
  );
}
