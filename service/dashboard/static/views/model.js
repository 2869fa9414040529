import { attempt, chooser, toast } from "../actions.js";
import { get, post, session } from "../api.js";
import { button, card, empty, h, slot, table } from "../dom.js";
import { badge, capital, digits, fixed, sentence } from "../format.js";
import { axis, chart, colour, numbers, padded } from "../parts/chart.js";
import { growing } from "../parts/growing.js";
import { directionName, profiles } from "../parts/modes.js";
import { solidCard } from "../parts/solid.js";
import { showInstruction } from "../parts/verdict.js";
import { time, useZoneOf } from "../times.js";
import { LOCALE, say, woven } from "../words.js";

export function modelView(id) {
  const path = `/towers/${id}`;
  const [up, advice, top, shown, earlier] = Array.from({ length: 5 }, () => slot());
  const [updates, chosen] = [growing(`${path}/model-updates`, 10), { id: null }];
  const choose = chooser(chosen)("id");
  const solid = solidCard(path);
  let opened = {};
  const request = () =>
    attempt(async () => {
      await post(`${path}/model-updates`);
      choose(null);
      toast(say("An update is queued. It takes about a minute."));
    });

  return {
    node: h(
      "div.stack",
      h("div", up, h("h1", say("3D model"))),
      advice,
      solid.node,
      top,
      shown,
      earlier,
    ),
    close: solid.close,
    async refresh() {
      const [tower, page] = await Promise.all([get(path), updates.load()]);
      const head =
        page.items.find((own) => own.id === chosen.id) ??
        page.items.find((own) => own.state === "done");
      if (head?.id !== opened.id) opened = head ? await get(`/model-updates/${head.id}`) : {};
      useZoneOf(tower);
      this.title = `${tower.name}: ${say("3D model")}`;
      await solid.refresh(tower);
      showInstruction(advice, tower);
      up.show(tower.name, () => h("a.up", { href: `#${path}` }, tower.name));
      top.show(page.items[0], (newest) =>
        h(
          "section.card",
          h(
            "p",
            say(
              "An update fits the modulus of each zone to the modes of the latest ambient records.",
            ),
          ),
          newest &&
            newest.state !== "done" &&
            h(
              "p",
              outcome(newest),
              " ",
              sentence(newest.failure ?? say("this page will show it when it is done")),
            ),
          session.may("operator") &&
            newest?.state !== "queued" &&
            h("p.actions", button(say("Update the model"), request, { primary: true })),
        ),
      );
      shown.show([opened.id, tower.version], () =>
        opened.result
          ? result(opened, tower)
          : card(say("Updates"), empty(say("None has been made yet."))),
      );
      earlier.show(
        [page, opened.id],
        () =>
          page.items.length > 1 &&
          card(say("All updates"), listing(page.items, opened.id, choose), updates.more(page)),
      );
    },
  };
}

function outcome({ state, fits }) {
  if (state === "done")
    return fits ? badge("info", say("Fits")) : badge("inconclusive", say("Does not fit"));
  return state === "queued" ? badge("info", say("Running")) : badge("inconclusive", say("Failed"));
}

const listing = (items, openId, open) =>
  table(
    [say("Requested"), say("By"), say("Outcome"), say("Result")],
    items.map((own) => [
      time(own.created_at),
      own.requested_by,
      outcome(own),
      own.state === "done" && own.id !== openId
        ? button(say("Show"), () => open(own.id), { key: own.id })
        : (own.failure ?? (own.summary && say("Shown"))),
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
      h(
        "div.head",
        h("h2", woven("Update of {time}", { time: time(update.created_at) })),
        outcome(update),
      ),
      h("p", summary),
      update.tower_version !== tower.version &&
        h("p.quiet", say("The tower file has changed since.")),
      table(
        [say("Measured"), say("Model’s mode"), say("Before"), say("After")],
        pairs.map((pair) => [
          `${fixed(pair.measured_hz, 3)} Hz`,
          pair.is_used
            ? `${pair.after.number}, ${directionName(model.modes[pair.after.number - 1].direction)}`
            : say("None is like it"),
          match(pair.before),
          match(pair.after),
        ]),
      ),
      table(
        [say("Zone"), say("Before"), say("After"), say("Identifiable")],
        zones.map((zone) => [
          capital(zone.name),
          gpa(zone.before_pa),
          `${gpa(zone.after_pa)} ± ${fixed(zone.sigma_pct, 0)} %`,
          zone.reason ? say("No, because {reason}", zone) : say("Yes"),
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
    axes: [
      axis({ label: say("Step of the swarm"), size: 30 }),
      axis({ values: numbers(), size: 54 }),
    ],
  });
  const caption = say(
    "The error fell from {before} to {after} in {evaluations} evaluations of a reduced model. The full one, of {degrees} degrees of freedom, agrees with it within {within} %.",
    {
      before: digits(error_before),
      after: digits(error_after),
      evaluations,
      degrees: model.degrees_of_freedom.toLocaleString(LOCALE),
      within: fixed(reduction_error_pct, 3),
    },
  );
  return h(
    "figure",
    h("h3", say("Convergence")),
    chart(
      say("The swarm’s least error at each step."),
      190,
      [errors.map((_, n) => n + 1), errors],
      options,
    ),
    h("figcaption", caption),
  );
}
