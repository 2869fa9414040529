// Times as people read them: in the tower's own zone, or the browser's if it names none.

import { h } from "./dom.js";
import { LOCALE, say } from "./words.js";

const CLOCK = {
  day: "numeric",
  month: "short",
  year: "numeric",
  hour: "2-digit",
  minute: "2-digit",
  hourCycle: "h23",
};
const UNITS = [
  [31_557_600, "year"],
  [86_400, "day"],
  [3600, "hour"],
  [60, "minute"],
];
const AGES = new Intl.RelativeTimeFormat(LOCALE);
const IN_UTC = /\d{4}-\d\d-\d\d \d\d:\d\d(?::\d\d)? UTC/g;

const clocks = new Map();
let pageZone;

/** A browser may not know a zone that the service does. */
function clockIn(zone) {
  if (!clocks.has(zone)) {
    try {
      const timeZone = zone ?? undefined;
      // Some languages spell a zone's name out, at three times the length of the date.
      const namer = new Intl.DateTimeFormat("en-GB", { timeZone, timeZoneName: "short" });
      clocks.set(zone, [new Intl.DateTimeFormat(LOCALE, { ...CLOCK, timeZone }), namer]);
    } catch {
      return clockIn(null);
    }
  }
  return clocks.get(zone);
}

/** For the rest of this page. */
export function useZoneOf(tower) {
  pageZone = tower?.site.timezone;
}

export const zoneInUse = () => clockIn(pageZone)[0].resolvedOptions().timeZone;

export function clock(moment, zone = pageZone) {
  const [[dater, namer], date] = [clockIn(zone), new Date(moment)];
  return `${dater.format(date)} ${namer.formatToParts(date).at(-1).value}`;
}

export const time = (moment, zone) =>
  h("time", { datetime: moment, title: moment }, clock(moment, zone));

/** The service's own sentences give their times in UTC. */
export const withLocalTimes = (text, zone) =>
  text.replace(IN_UTC, (found) => clock(found.replace(" ", "T").replace(" UTC", "Z"), zone));

function age(moment) {
  const seconds = (Date.now() - new Date(moment)) / 1000;
  const [size, unit] = UNITS.find(([size]) => seconds >= size) ?? [];
  return size ? AGES.format(-Math.floor(seconds / size), unit) : say("just now");
}

export const ago = (moment, zone) =>
  h("time.ago", { datetime: moment, title: clock(moment, zone) }, age(moment));

export function updateAges() {
  for (const node of document.querySelectorAll("time.ago")) {
    if (node.textContent !== age(node.dateTime)) node.textContent = age(node.dateTime);
  }
}
