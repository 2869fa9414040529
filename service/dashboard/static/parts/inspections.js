// What stands against a tower, and the inspections that answer for it.

import { attempt, tell } from "../actions.js";
import { picture, session } from "../api.js";
import { button, card, empty, h, table } from "../dom.js";
import { badge, capital, eventName, sentence } from "../format.js";
import { time } from "../times.js";
import { say, woven } from "../words.js";
import { FINDINGS, recordInspection, SEEN } from "./inspection-form.js";

const TOPICS = {
  damage: say("Damage"),
  analysis: say("Shaking that could not be judged"),
  description: say("Tower file in question"),
  rocking: say("Predicted rocking"),
  frequencies: say("Lower frequencies"),
  recording: say("Not being recorded"),
  pending: say("Waiting for an analysis"),
  foundation: say("Softer foundation"),
};
const MOST_LINKED = 12;

export const eventLinks = (ids) => [
  ids
    .slice(0, MOST_LINKED)
    .map((id) => [" ", h("a", { href: `#/events/${id}`, "aria-label": eventName(id) }, id)]),
  ids.length > MOST_LINKED && ` (+${ids.length - MOST_LINKED})`,
];

export function concernsCard(concerns) {
  const entry = ({ kind, severity, since, reason, event_ids, remedy }) =>
    h(
      "li",
      h(
        "p.head",
        badge(severity ?? "inconclusive", TOPICS[kind] ?? capital(kind)),
        h("span.quiet", since ? woven("since {time}", { time: time(since) }) : say("undated")),
      ),
      h(
        "p",
        sentence(reason),
        event_ids.length > 1 && [" ", say("All its events:"), eventLinks(event_ids)],
      ),
      h("p.quiet", remedy),
    );
  return concerns.length > 0 && card(say("Concerns"), h("ul.concerns", concerns.map(entry)));
}

export function inspectionsCard(tower, inspections, more) {
  const scope = ({ is_of_whole_tower, event_ids }) => [
    is_of_whole_tower && say("The whole tower"),
    event_ids.length > 0 && [is_of_whole_tower && ". ", say("Event"), eventLinks(event_ids)],
  ];
  const rows = inspections.map((each) => [
    time(each.time),
    each.inspector,
    each.baseline_version ? say("Accepted, and learnt anew") : FINDINGS[each.finding],
    scope(each),
    [each.note, evidence(tower, each)],
  ]);
  return card(
    say("Inspections"),
    rows.length
      ? table([say("When"), say("By"), say("Found"), say("Of"), say("Note")], rows)
      : empty(say("None is recorded.")),
    more,
    session.may("operator") &&
      h(
        "p.actions",
        button(say("Record an inspection"), () => recordInspection(tower)),
      ),
  );
}

function evidence(tower, { checks, photograph_ids }) {
  const open = (id, title) =>
    attempt(async () => {
      const src = await picture(`/towers/${tower.id}/photographs/${id}`);
      tell(title, h("img.photograph", { src, alt: title }));
    });
  const line = ({ place, seen }) => h("li", `${capital(place)}: ${SEEN[seen]}`);
  return [
    checks.length > 0 && h("details", h("summary", say("Checklist")), h("ul", checks.map(line))),
    photograph_ids.map((id, n) => {
      const title = say("Photograph {number}", { number: n + 1 });
      return button(title, () => open(id, title), { key: `photograph ${id}` });
    }),
  ];
}
