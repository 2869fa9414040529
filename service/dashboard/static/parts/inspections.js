// What stands against a tower, and the inspections that answer for it.

import { ask, field, noteField, toast } from "../actions.js";
import { post, session } from "../api.js";
import { button, card, empty, h, table } from "../dom.js";
import { badge, capital, sentence, time } from "../format.js";

const TOPICS = {
  damage: "Damage",
  analysis: "Shaking that could not be judged",
  rocking: "Predicted rocking",
  frequencies: "Lower frequencies",
  recording: "Not being recorded",
  pending: "Waiting for an analysis",
  foundation: "Softer foundation",
};
const FINDINGS = { sound: "No damage", repaired: "Damage was repaired", damaged: "Damage" };
const MOST_LINKED = 12;

const eventLinks = (ids) => [
  ids
    .slice(0, MOST_LINKED)
    .map((id) => [" ", h("a", { href: `#/events/${id}`, "aria-label": `Event ${id}` }, id)]),
  ids.length > MOST_LINKED && ` and ${ids.length - MOST_LINKED} more`,
];

export function concernsCard(concerns) {
  const entry = ({ kind, severity, since, reason, event_ids, remedy }) =>
    h(
      "li",
      h(
        "p.head",
        badge(severity ?? "inconclusive", TOPICS[kind] ?? capital(kind)),
        h("span.quiet", since ? ["since ", time(since)] : "undated"),
      ),
      h("p", sentence(reason), event_ids.length > 1 && [" All its events:", eventLinks(event_ids)]),
      h("p.quiet", remedy),
    );
  return concerns.length > 0 && card("Concerns", h("ul.concerns", concerns.map(entry)));
}

export function inspectionsCard(tower, inspections, more) {
  const scope = ({ is_of_whole_tower, event_ids }) => [
    is_of_whole_tower && "The whole tower",
    event_ids.length > 0 && [is_of_whole_tower ? ", and event" : "Event", eventLinks(event_ids)],
  ];
  const rows = inspections.map((each) => [
    time(each.time),
    each.inspector,
    each.baseline_version ? "Accepted, and learnt anew" : FINDINGS[each.finding],
    scope(each),
    each.note,
  ]);
  return card(
    "Inspections",
    rows.length ? table(["When", "By", "Found", "Of", "Note"], rows) : empty("None is recorded."),
    more,
    session.may("operator") &&
      h(
        "p.actions",
        button("Add an inspection", () => recordInspection(tower)),
      ),
  );
}

/** A box for each undated record, since an inspection answers for one only by naming it. */
export function undatedBoxes(tower) {
  const ids = [...new Set(tower.concerns.flatMap((concern) => concern.undated_event_ids))];
  return ids.map((id) =>
    h(
      "label.check",
      h("input", { type: "checkbox", name: "named", value: id }),
      `It also answers for undated event ${id}`,
    ),
  );
}

export const namedIn = (form) => new FormData(form).getAll("named").map(Number);

export function recordInspection(tower) {
  const options = Object.entries(FINDINGS).map(([value, text]) => h("option", { value }, text));
  const content = [
    h("p", "Unless it found damage, this lifts the concerns from earthquakes before it."),
    field(
      "What was found",
      h("select", { name: "finding", required: true }, h("option", { value: "" }), options),
    ),
    noteField("What was seen", true),
    field("Who inspected it", h("input", { name: "inspector" }), "Leave it empty for yourself."),
    field(
      "When",
      h("input", { name: "when", type: "datetime-local" }),
      "By this device’s clock. Leave it empty for now.",
    ),
    undatedBoxes(tower),
    h(
      "label.check",
      h("input", { type: "checkbox", name: "anew" }),
      "Start a new baseline, as after a repair",
    ),
  ];
  ask("Record an inspection", "Record", content, async (given, form) => {
    const { finding, note, inspector, when, anew } = given;
    await post(`/towers/${tower.id}/inspections`, {
      finding,
      note: note ?? "",
      inspector,
      time: when && new Date(when).toISOString(),
      event_ids: namedIn(form),
      starts_baseline: Boolean(anew),
    });
    toast("The inspection is recorded.");
  });
}
