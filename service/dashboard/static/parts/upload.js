import { ask, checkbox, field, select, tell } from "../actions.js";
import { post } from "../api.js";
import { h } from "../dom.js";
import { say, several } from "../words.js";

export function upload(towerId) {
  const text = (name, placeholder) => h("input", { name, placeholder, autocapitalize: "off" });
  const orders = [
    ["", say("Not stated")],
    ["dmy", say("Day first")],
    ["mdy", say("Month first")],
  ];
  const content = [
    field(
      say("Record"),
      h("input", { type: "file", name: "file", required: true }),
      say("CSV, TDMS, miniSEED or an archive’s format; or a zip of many."),
    ),
    checkbox(say("It is old, even if it has no date"), { name: "archive" }),
    checkbox(say("The tower was sound in it: learn from it, even if it has no date"), {
      name: "vouch",
    }),
    h(
      "details",
      h("summary", say("What the file may leave open")),
      field(say("Rate, Hz"), h("input", { name: "rate", type: "number", step: "any", min: 0 })),
      field(say("Unit"), text("unit", "g")),
      field(say("Columns"), text("columns", "time,A0,A1")),
      field(say("Timezone"), text("timezone", "Europe/Rome")),
      field(say("Date order"), select({ name: "date_order" }, orders)),
      field(say("Encoding"), text("encoding", "cp1252")),
    ),
  ];
  ask(say("Upload a record"), say("Upload"), content, async ({ file, ...options }, form) => {
    const body = new FormData();
    body.append("file", file);
    const stored = await post(
      `/towers/${towerId}/events?${new URLSearchParams(options)}`,
      body,
    ).catch((error) => {
      // The service names the command line's options, which are these fields.
      if (/ \(?--\w/.test(error.message)) form.querySelector("details").open = true;
      throw error;
    });
    return () => outcome(stored);
  });
}

function outcome({ id, isNew, event_ids, notes }) {
  const holds = several(event_ids.length, "It holds 1 event.", "It holds {count} events.");
  tell(
    isNew ? say("The record is stored") : say("That record was stored before"),
    h("p", holds, " ", h("a", { href: `#/events/${id}` }, say("Open event {id}", { id }))),
    notes.length > 0 &&
      h(
        "ul.notes",
        notes.map((note) => h("li", note)),
      ),
  );
}
