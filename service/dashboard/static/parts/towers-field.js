// Limiting a destination or an account to some towers.

import { field } from "../actions.js";
import { h } from "../dom.js";
import { say } from "../words.js";

export const towersField = () =>
  field(
    say("Only these towers (optional)"),
    h("input", { name: "towers", autocapitalize: "off" }),
    say("Their ids, with commas between."),
  );

export const towerIdsIn = (text) => text?.split(/[\s,]+/).filter(Boolean);
