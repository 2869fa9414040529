import { ask, noteField, toast } from "../actions.js";
import { post, session } from "../api.js";
import { button, card, h, table } from "../dom.js";
import { capital, time } from "../format.js";
import { namedIn, undatedBoxes } from "./inspection-form.js";

export function baselinesCard(tower, versions, more) {
  const needed = tower.description.analysis.baseline_events;
  const learnt = ({ state, event_ids }) => [
    capital(state),
    state === "learning" && `, ${event_ids.length} of ${needed}`,
    event_ids.length > 0 && [
      " from events",
      event_ids.map((id) => [
        " ",
        h("a", { href: `#/events/${id}`, "aria-label": `Event ${id}` }, id),
      ]),
    ],
  ];
  const rows = versions.map((version) => [
    `Baseline ${version.version}`,
    learnt(version),
    [time(version.created_at), version.started_by && ` by ${version.started_by}`],
    version.reason,
  ]);
  const start =
    session.may("operator") &&
    h(
      "p.actions",
      button("Start a new baseline", () => startBaseline(tower, needed)),
    );
  return card(
    "Baselines",
    versions.length > 0 && h("p", versions[0].progress.summary),
    table(["Version", "State", "Started", "Reason"], rows),
    more,
    start,
  );
}

function startBaseline(tower, needed) {
  const content = [
    h("p", `This accepts ${tower.name} as it now stands, as after a repair. It cannot be undone.`),
    tower.status_stands && h("p", h("strong", "It is recorded as an inspection that answers for: "), tower.summary),
    h(
      "p.quiet",
      `The coming ambient records and the next ${needed} clean earthquakes build the new baseline. At first, less can be told.`,
    ),
    noteField("Reason", true),
    undatedBoxes(tower),
  ];
  ask("Start a new baseline", "Start baseline", content, async ({ note }, form) => {
    const request = { reason: note ?? "", event_ids: namedIn(form) };
    const { version } = await post(`/towers/${tower.id}/baselines`, request);
    toast(`Baseline ${version} has started.`);
  });
}
