// Numbers and statuses as people read them.

import { h, svg } from "./dom.js";
import { LOCALE, say } from "./words.js";

export const G = 9.80665;
export const WORDS = {
  alarm: say("Alarm"),
  warning: say("Warning"),
  inconclusive: say("Cannot tell"),
  ok: say("No damage found"),
  concern: say("To be checked"),
  info: say("Notice"),
};
export const ROLES = { viewer: say("viewer"), operator: say("operator"), admin: say("admin") };
const OF_DAMAGE = { alarm: true, warning: true };
export const isDamage = (status) => status in OF_DAMAGE;

// Each has a shape of its own, so that none depends on its colour.
const CIRCLE = "M10 1a9 9 0 1 0 0 18a9 9 0 1 0 0-18z";
const ICONS = {
  alarm: ["M6.3 1h7.4L19 6.3v7.4L13.7 19H6.3L1 13.7V6.3z", "M10 5.2v5.6M10 14.4v.1"],
  warning: ["M10 1l9.7 17.5H.3z", "M10 7.5v4.5M10 15.4v.1"],
  inconclusive: [
    "M4 1.5h12a2.5 2.5 0 0 1 2.5 2.5v12a2.5 2.5 0 0 1-2.5 2.5H4a2.5 2.5 0 0 1-2.5-2.5V4a2.5 2.5 0 0 1 2.5-2.5z",
    "M7.4 7.6a2.6 2.6 0 1 1 4 2.2c-.9.5-1.4 1-1.4 1.8M10 14.8v.1",
  ],
  concern: ["M10 .5l9.5 9.5-9.5 9.5L.5 10z", "M10 5.8v4.8M10 14v.1"],
  ok: [CIRCLE, "M6 10.4l2.8 2.8 5.2-6"],
  info: [CIRCLE, "M10 9.2v5.4M10 5.6v.1"],
};

export function icon(status, place = {}) {
  const [shape, mark] = ICONS[status];
  const attributes = { viewBox: "0 0 20 20", "aria-hidden": "true", ...place };
  return svg(
    `svg.icon.${status}`,
    attributes,
    svg("path.shape", { d: shape }),
    svg("path.mark", { d: mark }),
  );
}

export const badge = (status, text = WORDS[status]) =>
  h(`span.badge.${status}`, icon(status), text);

const POINT = (0.5).toLocaleString(LOCALE)[1];
const written = (number) => number.replace("-", "−").replace(".", POINT);

export const fixed = (value, decimals) =>
  written((Number(value.toFixed(decimals)) || 0).toFixed(decimals));

export const digits = (value, count = 3) => written(String(Number(value.toPrecision(count))));

export function withSigma(value, sigma, decimals, unit, scale = 1) {
  if (value == null || sigma == null) return "–";
  const least = 10 ** -decimals;
  return `${fixed(value * scale, decimals)}\u00a0±\u00a0${fixed(Math.max(sigma * scale, least), decimals)}\u00a0${unit}`;
}

export const inG = (m_s2) => (m_s2 == null ? "–" : `${digits(m_s2 / G, 2)}\u00a0g`);

export const metres = (height_m) => `${digits(height_m, 4)}\u00a0m`;

export const heights = (span) => `${digits(span.bottom_m, 4)}–${digits(span.top_m, 4)}\u00a0m`;

export const capital = (text) => text[0].toUpperCase() + text.slice(1);

export const eventName = (id) => say("Event {id}", { id });

export const sentence = (text) => capital(text).replace(/\.?$/, ".");
