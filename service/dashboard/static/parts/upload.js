import { ask, field, tell } from "../actions.js";
import { post } from "../api.js";
import { h } from "../dom.js";
import { counted } from "../format.js";

export function upload(towerId) {
  const text = (name, placeholder) => h("input", { name, placeholder, autocapitalize: "off" });
  const orders = [
    ["", "Not stated"],
    ["dmy", "Day first"],
    ["mdy", "Month first"],
  ];
  const content = [
    field(
      "Record",
      h("input", { type: "file", name: "file", required: true }),
      "CSV, TDMS, miniSEED or an archive’s format; or a zip of many.",
    ),
    h(
      "label.check",
      h("input", { type: "checkbox", name: "archive" }),
      "It is old, even if it has no date",
    ),
    h(
      "label.check",
      h("input", { type: "checkbox", name: "vouch" }),
      "The tower was sound in it: learn from it, even if it has no date",
    ),
    h(
      "details",
      h("summary", "What the file may leave open"),
      field("Rate, Hz", h("input", { name: "rate", type: "number", step: "any", min: 0 })),
      field("Unit", text("unit", "g")),
      field("Columns", text("columns", "time,A0,A1")),
      field("Timezone", text("timezone", "Europe/Rome")),
      field(
        "Date order",
        h(
          "select",
          { name: "date_order" },
          orders.map(([value, label]) => h("option", { value }, label)),
        ),
      ),
      field("Encoding", text("encoding", "cp1252")),
    ),
  ];
  ask("Upload a record", "Upload", content, async ({ file, ...options }, form) => {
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
  const count = counted(event_ids.length, "event");
  tell(
    isNew ? "The record is stored" : "That record was stored before",
    h("p", `It holds ${count}. `, h("a", { href: `#/events/${id}` }, `Open event ${id}`)),
    notes.length > 0 &&
      h(
        "ul.notes",
        notes.map((note) => h("li", note)),
      ),
  );
}
