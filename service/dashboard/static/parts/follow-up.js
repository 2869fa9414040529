// Whether the tower has recovered since an earthquake, and which signs say so.

import { card, h, table } from "../dom.js";
import { ago, badge, capital, counted, sentence } from "../format.js";

const OUTCOMES = {
  waiting: ["info", "Waiting"],
  unknown: ["inconclusive", "Cannot tell"],
  unchanged: ["ok", "Unchanged"],
  recovered: ["ok", "Recovered"],
  softer: ["warning", "Softer"],
  lasting: ["warning", "Not recovered"],
};

const finding = (isChanged) =>
  isChanged == null
    ? badge("inconclusive")
    : isChanged
      ? badge("warning", "Changed")
      : badge("ok", "No change");

export function followUpCard(found, towerId) {
  const weather = found.allows_for_weather
    ? "is allowed for"
    : "is not allowed for, and widens the limits";
  return card(
    "Since the earthquake",
    h("p", badge(...OUTCOMES[found.outcome])),
    h("p", found.summary),
    found.signs.length > 0 && [
      table(
        ["Sign", "Finding", "Detail"],
        found.signs.map((sign) => [
          capital(sign.name),
          finding(sign.shows_change),
          sentence(sign.detail),
        ]),
      ),
      h(
        "p.quiet.small",
        `From ${counted(found.records_before, "ambient record")} before it and ${found.records_after} after, as of `,
        ago(found.as_of),
        `. The weather ${weather}. `,
        h("a", { href: `#/towers/${towerId}/ambient` }, "Modes and trend"),
      ),
    ],
  );
}
