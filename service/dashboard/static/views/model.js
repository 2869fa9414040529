import { attempt, chooser, toast } from "../actions.js";
import { get, post, session } from "../api.js";
import { button, card, empty, h, slot, table } from "../dom.js";
import { badge, capital, digits, fixed, sentence, time } from "../format.js";
import { axis, chart, colour, numbers, padded } from "../parts/chart.js";
import { growing } from "../parts/growing.js";
import { profiles } from "../parts/modes.js";

export function modelView(id) {
  const path = `/towers/${id}`;
  const [up, top, shown, earlier] = Array.from({ length: 4 }, () => slot());
  const [updates, chosen] = [growing(`${path}/model-updates`, 10), { id: null }];
  const choose = chooser(chosen)("id");
  let opened = {};
  const request = () =>
    attempt(async () => {
      await post(`${path}/model-updates`);
      choose(null);
      toast("An update is queued. It takes about a minute.");
    });

  return {
    node: h("div.stack", h("div", up, h("h1", "3D model")), top, shown, earlier),
    async refresh() {
      const [tower, page] = await Promise.all([get(path), updates.load()]);
      const head =
        page.items.find((own) => own.id === chosen.id) ??
        page.items.find((own) => own.state === "done");
      if (head?.id !== opened.id) opened = head ? await get(`/model-updates/${head.id}`) : {};
      this.title = `${tower.name}: 3D model`;
      up.show(tower.name, () => h("a.up", { href: `#${path}` }, tower.name));
      top.show(page.items[0], (newest) =>
        h(
          "section.card",
          h(
            "p",
            "An update fits the modulus of each zone to the modes of the latest ambient records.",
          ),
          newest &&
            newest.state !== "done" &&
            h(
              "p",
              outcome(newest),
              " ",
              sentence(newest.failure ?? "this page will show it when it is done"),
            ),
          session.may("operator") &&
            newest?.state !== "queued" &&
            h("p.actions", button("Update the model", request, { primary: true })),
        ),
      );
      shown.show([opened.id, tower.version], () =>
        opened.result ? result(opened, tower) : card("Updates", empty("None has been made yet.")),
      );
      earlier.show(
        [page, opened.id],
        () =>
          page.items.length > 1 &&
          card("All updates", listing(page.items, opened.id, choose), updates.more(page)),
      );
    },
  };
}

function outcome({ state, fits }) {
  if (state === "done") return fits ? badge("info", "Fits") : badge("inconclusive", "Does not fit");
  return state === "queued" ? badge("info", "Running") : badge("inconclusive", "Failed");
}

const listing = (items, openId, open) =>
  table(
    ["Requested", "By", "Outcome", "Result"],
    items.map((own) => [
      time(own.created_at),
      own.requested_by,
      outcome(own),
      own.state === "done" && own.id !== openId
        ? button("Show", () => open(own.id), { key: own.id })
        : (own.failure ?? (own.summary && "Shown")),
    ]),
  );

function result(update, tower) {
  const { summary, pairs, zones, model } = update.result;
  const match = (own) =>
    `${fixed(own.frequency_hz, 3)} Hz (${own.error_pct > 0 ? "+" : ""}${fixed(own.error_pct, 1)} %), MAC ${fixed(own.mac, 3)}`;
  const gpa = (pa) => `${digits(pa / 1e9)} GPa`;
  return [
    h(
      "section.card",
      h("div.head", h("h2", "Update of ", time(update.created_at)), outcome(update)),
      h("p", summary),
      update.tower_version !== tower.version && h("p.quiet", "The tower file has changed since."),
      table(
        ["Measured", "Model’s mode", "Before", "After"],
        pairs.map((pair) => [
          `${fixed(pair.measured_hz, 3)} Hz`,
          pair.is_used
            ? `${pair.after.number}, ${model.modes[pair.after.number - 1].direction}`
            : "None is like it",
          match(pair.before),
          match(pair.after),
        ]),
      ),
      table(
        ["Zone", "Before", "After", "Identifiable"],
        zones.map((zone) => [
          capital(zone.name),
          gpa(zone.before_pa),
          `${gpa(zone.after_pa)} ± ${fixed(zone.sigma_pct, 0)} %`,
          zone.reason ? `No: ${zone.reason}` : "Yes",
        ]),
      ),
      model.notes.map((note) => h("p.quiet", sentence(note))),
    ),
    h(
      "div.pair",
      h("section.card", profiles(model)),
      h("section.card", convergence(update.result)),
    ),
  ];
}

function convergence({
  convergence: errors,
  error_before,
  error_after,
  evaluations,
  model,
  reduction_error_pct,
}) {
  const options = () => ({
    series: [{}, { stroke: colour("accent"), width: 1.8, points: { show: false } }],
    scales: { x: { time: false }, y: { range: [0, padded(errors)[1]] } },
    axes: [axis({ label: "Step of the swarm", size: 30 }), axis({ values: numbers(), size: 54 })],
  });
  const caption = `The error fell from ${digits(error_before)} to ${digits(error_after)} in ${evaluations} evaluations of a reduced model. The full one, of ${model.degrees_of_freedom.toLocaleString("en-GB")} degrees of freedom, agrees with it within ${fixed(reduction_error_pct, 3)} %.`;
  return h(
    "figure",
    h("h3", "Convergence"),
    chart(
      "The swarm’s least error at each step.",
      190,
      [errors.map((_, n) => n + 1), errors],
      options,
    ),
    h("figcaption", caption),
  );
}
