import { h } from "../dom.js";
import { ADVICE, ago, badge } from "../format.js";

const SENSOR_TONES = { sound: "ok", faulty: "warning", silent: "warning", absent: "info" };

export const isWatched = (tower) => ["sound", "faulty"].includes(tower.sensors.state);

/** A tower that nobody records is never green. */
export const toneOf = (tower) =>
  tower.urgency || isWatched(tower) ? tower.status : "unwatched";

export function sensorsBadge({ state, summary, reported_at }) {
  const since = state === "silent" && reported_at && [", last heard ", ago(reported_at)];
  return h("span.plain", badge(SENSOR_TONES[state], h("span", summary, since)));
}

export function verdict({ status, summary }, { tone = status, advises = true }, ...more) {
  const advice = advises && ADVICE[status] && h("p.advice", ADVICE[status]);
  return h(
    `section.card.tone.verdict.${tone}`,
    { "aria-label": "Verdict" },
    h("p.large", badge(status)),
    advice,
    h("p.summary", summary),
    more,
  );
}
