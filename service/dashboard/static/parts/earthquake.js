// Which earthquake it was, by the event service that an admin named.

import { fixed } from "../format.js";
import { clock } from "../times.js";
import { say } from "../words.js";

const figures = ({ magnitude, distance_km }) => ({
  magnitude: fixed(magnitude, 1),
  distance: fixed(distance_km, 0),
});

export const earthquakeInBrief = (found) =>
  say("Magnitude {magnitude}, {distance} km away", figures(found));

export const earthquakeInFull = (found) =>
  [earthquakeInBrief(found), found.region, clock(found.origin_time)].filter(Boolean).join(" · ");
