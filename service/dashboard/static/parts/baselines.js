import { ask, noteField, toast } from "../actions.js";
import { post, session } from "../api.js";
import { button, card, h, table } from "../dom.js";
import { time } from "../times.js";
import { say } from "../words.js";
import { namedIn, undatedBoxes } from "./inspection-form.js";
import { eventLinks } from "./inspections.js";

const STATES = { learning: say("Learning"), frozen: say("Complete"), replaced: say("Replaced") };

export function baselinesCard(tower, versions, more) {
  const needed = tower.description.analysis.baseline_events;
  const learnt = ({ state, event_ids }) => [
    STATES[state],
    state === "learning" && `, ${event_ids.length}/${needed}`,
    event_ids.length > 0 && [" ", say("from events"), eventLinks(event_ids)],
  ];
  const rows = versions.map((version) => [
    say("Baseline {version}", version),
    learnt(version),
    [time(version.created_at), version.started_by && `, ${version.started_by}`],
    version.reason,
  ]);
  const start =
    session.may("operator") &&
    h(
      "p.actions",
      button(say("Start a new baseline"), () => startBaseline(tower, needed)),
    );
  return card(
    say("Baselines"),
    versions.length > 0 && h("p", versions[0].progress.summary),
    table([say("Version"), say("State"), say("Started"), say("Reason")], rows),
    more,
    start,
  );
}

function startBaseline(tower, needed) {
  const content = [
    h(
      "p",
      say("This accepts {name} as it now stands, as after a repair. It cannot be undone.", tower),
    ),
    tower.status_stands &&
      h(
        "p",
        h("strong", say("It is recorded as an inspection that answers for:")),
        " ",
        tower.summary,
      ),
    h(
      "p.quiet",
      say(
        "The coming ambient records and the next {needed} clean earthquakes build the new baseline. At first, less can be told.",
        { needed },
      ),
    ),
    noteField(say("Reason"), true),
    undatedBoxes(tower),
  ];
  ask(say("Start a new baseline"), say("Start baseline"), content, async ({ note }, form) => {
    const request = { reason: note ?? "", event_ids: namedIn(form) };
    const { version } = await post(`/towers/${tower.id}/baselines`, request);
    toast(say("Baseline {version} has started.", { version }));
  });
}
