import { topics } from "../../catalogue.js";
import { ask, noteField, toast } from "../actions.js";
import { post, session } from "../api.js";
import { button, h } from "../dom.js";
import { badge, capital, eventName } from "../format.js";
import { ago, time, withLocalTimes } from "../times.js";
import { say } from "../words.js";

const SEVERITIES = ["alarm", "warning", "info"];

/** Open before resolved, unseen before acknowledged, then the gravest and the newest. */
export function byUrgency(a, b) {
  const keys = (alert) => [
    !!alert.resolved_at,
    !!alert.acknowledged_at,
    SEVERITIES.indexOf(alert.severity),
    -alert.id,
  ];
  return (
    keys(a)
      .map((key, n) => key - keys(b)[n])
      .find(Boolean) ?? 0
  );
}

/** `known` is a sentence that the page already shows. */
export function alertList(alerts, { hasLinks = true, known, zones = {} } = {}) {
  return h(
    "ul.alerts",
    alerts.map((alert) => entry(alert, hasLinks, known, zones[alert.tower_id])),
  );
}

function entry(alert, hasLinks, known, zone) {
  const ending = alert.resolved_by ? say("Resolved") : say("Ended");
  const state = alert.resolved_at
    ? ending
    : alert.acknowledged_at
      ? say("Acknowledged")
      : say("New");
  const mayAct = session.may("operator") && !alert.resolved_at;
  const link = (href, text) => h("a", { href, "data-key": `${alert.id} ${text}` }, text);
  const isRepeat = known && alert.message.includes(known);
  return h(
    alert.resolved_at ? "li.over" : "li",
    h(
      "p.head",
      h(
        "span.actions",
        badge(alert.severity),
        h("strong", capital(topics[alert.kind] ?? alert.kind)),
      ),
      h("span.quiet", `${state} · `, ago(alert.created_at, zone)),
    ),
    !isRepeat && h("p", withLocalTimes(alert.message, zone)),
    step(say("Acknowledged"), alert.acknowledged_at, alert.acknowledged_by, alert.note, zone),
    step(ending, alert.resolved_at, alert.resolved_by, alert.resolution_note, zone),
    h(
      "p.actions",
      mayAct &&
        !alert.acknowledged_at &&
        button(say("Acknowledge"), () => acknowledge(alert), {
          primary: true,
          key: `${alert.id} first`,
        }),
      mayAct &&
        !alert.closes_itself &&
        button(say("Resolve"), () => resolve(alert), {
          key: `${alert.id} ${alert.acknowledged_at ? "first" : "second"}`,
        }),
      hasLinks && alert.event_id && link(`#/events/${alert.event_id}`, eventName(alert.event_id)),
      hasLinks && !known && alert.tower_id && link(`#/towers/${alert.tower_id}`, say("Tower")),
      !alert.resolved_at &&
        alert.closes_itself &&
        h("span.quiet", say("Closes by itself when its cause has gone.")),
    ),
  );
}

export function step(what, moment, by, note, zone) {
  const told = by ? say("{what} by {name}", { what, name: by }) : what;
  return (
    moment && h("p.step", h("span.quiet", told, ", ", time(moment, zone)), note && h("q", note))
  );
}

function act(alert, route, { title, verb, effect }, doneBy) {
  const content = [
    h("p", withLocalTimes(alert.message)),
    h("p.quiet", effect),
    noteField(say("Note (optional)")),
  ];
  ask(title, verb, content, async ({ note }) => {
    const outcome = await post(`/alerts/${alert.id}/${route}`, { note });
    const [by, kept] = doneBy(outcome);
    if (note && kept !== note)
      throw new Error(say("{name} was first, so your note was not kept", { name: by }));
    toast(say("Recorded in the name of {name}.", { name: by }));
  });
}

const ACKNOWLEDGING = {
  title: say("Acknowledge this alert"),
  verb: say("Acknowledge"),
  effect: say("This says that you have seen it, and ends its reminders."),
};
const RESOLVING = {
  title: say("Resolve this alert"),
  verb: say("Resolve"),
  effect: say("This closes the alert. It does not change the tower’s status."),
};

const acknowledge = (alert) =>
  act(alert, "acknowledge", ACKNOWLEDGING, (a) => [a.acknowledged_by, a.note]);

const resolve = (alert) =>
  act(alert, "resolve", RESOLVING, (a) => [a.resolved_by ?? say("The service"), a.resolution_note]);
