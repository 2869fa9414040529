// The shaking at which the tower is predicted to crack and to fall, beside an event's.

import { card, empty, h, table } from "../dom.js";
import { digits, inG, sentence } from "../format.js";
import { say } from "../words.js";

const TITLE = say("What the tower would stand: predicted, not measured");
const FALLS = {
  "diagonal crack": say("It falls along a diagonal crack"),
  "vertical separation": say("It splits and falls"),
  overturning: say("It overturns"),
  "belfry piers": say("Its belfry falls"),
};

export function strengthCard({ state, failure, result }, event) {
  if (state === "absent") return null;
  if (state === "queued") return card(TITLE, empty(sentence(say("Queued"))));
  if (!result) return card(TITLE, h("p", say("The analysis failed"), ": ", h("code", failure)));
  const level = (g) => (g == null ? `>\u00a0${digits(result.tried_to_g, 2)}` : digits(g, 2));
  const row = (name, own) => [
    name,
    `${level(own.median_g)}\u00a0g`,
    own.least_g == null ? "–" : `${level(own.least_g)} – ${level(own.most_g)}\u00a0g`,
  ];
  const measured = event.pga_m_s2 != null && [say("This event, measured"), inG(event.pga_m_s2), ""];
  return card(
    TITLE,
    table(
      [say("What happens"), say("Peak ground acceleration"), say("Range")],
      [
        measured,
        row(say("It first cracks"), result.cracks),
        row(FALLS[result.falls.mechanism], result.falls),
      ].filter(Boolean),
    ),
    h(
      "p.quiet.small",
      say(
        "From the tower file and {records} synthetic earthquakes. Real masonry can fail much sooner, and small parts fall first. This is no proof of safety.",
        result,
      ),
    ),
  );
}
