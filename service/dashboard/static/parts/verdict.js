import { session } from "../api.js";
import { button, h } from "../dom.js";
import { badge, capital } from "../format.js";
import { ago } from "../times.js";
import { say, woven } from "../words.js";
import { recordInspection } from "./inspection-form.js";

const CALLS_FOR_A_VISIT = { confirm_inspection: true, inspect_foundation: true };
const SENSOR_TONES = { sound: "ok", faulty: "warning", silent: "warning", absent: "info" };

export const isWatched = (tower) => ["sound", "faulty"].includes(tower.sensors.state);

/** A tower is not shown as undamaged while any concern stands. */
export const shownStatus = (tower) =>
  !tower.urgency && tower.has_concerns ? "concern" : tower.status;

const WITH_A_CONCERN = { ok: "concern" };

/** Nor is an earthquake that raised one. */
export const shownVerdict = ({ status, evidence }) =>
  (evidence?.[0]?.concern && WITH_A_CONCERN[status]) || status;

/** A tower that nobody records is never green. */
export const toneOf = (tower) =>
  tower.urgency || tower.has_concerns || isWatched(tower) ? shownStatus(tower) : "unwatched";

export function sensorsBadge({ state, summary, reported_at }, zone) {
  const since = state === "silent" &&
    reported_at && [", ", woven("last heard {ago}", { ago: ago(reported_at, zone) })];
  return h("span.plain", badge(SENSOR_TONES[state], h("span", summary, since)));
}

/** What to do now, in the browser's language. It is the tower's, whatever one event shows. */
export function instruction(tower) {
  const numbers = tower.contacts.filter(({ phone }) => phone).slice(0, 2);
  const mayInspect =
    (tower.status_stands || tower.action_code in CALLS_FOR_A_VISIT) && session.may("operator");
  return h(
    `section.card.tone.instruction.${toneOf(tower)}`,

    h("p.advice", tower.action),
    h("p", tower.reason),
    tower.place && h("p", h("strong", capital(tower.place))),
    h("p.quiet", tower.contact, " ", tower.next_update),
    (numbers.length > 0 || mayInspect) &&
      h(
        "p.actions",
        numbers.map(({ name, phone }) =>
          h("a.button", { href: `tel:${phone.replace(/[^+\d]/g, "")}` }, name),
        ),
        mayInspect && button(say("Record an inspection"), () => recordInspection(tower)),
      ),
  );
}

/** For the engineer's pages, which lead with the action only while there is something to do. */
export function showInstruction(place, tower) {
  const told = tower.has_concerns && { ...tower, sensors: { state: tower.sensors.state } };
  place.show(told, () => told && instruction(told));
}

export function verdict({ status, summary }, { tone = status }, ...more) {
  return h(
    `section.card.tone.verdict.${tone}`,
    { "aria-label": say("Verdict") },
    h("p.large", badge(status)),
    h("p.summary", summary),
    more,
  );
}
