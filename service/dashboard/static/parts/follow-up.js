// Whether the tower has recovered since an earthquake, and which signs say so.

import { card, h, table } from "../dom.js";
import { badge, sentence } from "../format.js";
import { ago } from "../times.js";
import { say } from "../words.js";

const OUTCOMES = {
  waiting: ["info", say("Waiting")],
  unknown: ["inconclusive", say("Cannot tell")],
  unchanged: ["ok", say("Unchanged")],
  recovered: ["ok", say("Recovered")],
  softer: ["warning", say("Softer")],
  lasting: ["warning", say("Not recovered")],
};

const SIGNS = {
  frequencies: say("Frequencies"),
  shapes: say("Shapes"),
  "ambient waves": say("Ambient waves"),
  "earthquake waves": say("Earthquake waves"),
  strain: say("Strain"),
};

const finding = (isChanged) =>
  isChanged == null
    ? badge("inconclusive")
    : isChanged
      ? badge("warning", say("Changed"))
      : badge("ok", say("No change"));

export function followUpCard(found, towerId) {
  const weather = found.allows_for_weather
    ? say("The weather is allowed for.")
    : say("The weather is not allowed for, and widens the limits.");
  return card(
    say("Since the earthquake"),
    h("p", badge(...OUTCOMES[found.outcome])),
    h("p", found.summary),
    found.signs.length > 0 && [
      table(
        [say("Sign"), say("Finding"), say("Detail")],
        found.signs.map((sign) => [
          SIGNS[sign.name],
          finding(sign.shows_change),
          sentence(sign.detail),
        ]),
      ),
      h(
        "p.quiet.small",
        say(
          "Ambient records: {records_before} before the earthquake, and {records_after} after it.",
          found,
        ),
        " ",
        say("Latest record"),
        ": ",
        ago(found.as_of),
        `. ${weather} `,
        h("a", { href: `#/towers/${towerId}/ambient` }, say("Modes and trend")),
      ),
    ],
  );
}
