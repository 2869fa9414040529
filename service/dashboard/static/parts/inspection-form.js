// The form that an inspector fills in at the tower, on a phone.

import { ask, attempt, checkbox, field, noteField, select, toast } from "../actions.js";
import { list, post } from "../api.js";
import { h } from "../dom.js";
import { capital } from "../format.js";
import { say } from "../words.js";

export const FINDINGS = {
  sound: say("No damage"),
  repaired: say("Damage was repaired"),
  damaged: say("Damage"),
};
export const SEEN = {
  not_seen: say("Not seen"),
  clear: say("No new damage"),
  damage: say("New cracks, or loose or fallen parts"),
};
const MOST_PHOTOGRAPHS = 20;

/** A box for each undated record, since an inspection answers for one only by naming it. */
export function undatedBoxes(tower) {
  const ids = [...new Set(tower.concerns.flatMap((concern) => concern.undated_event_ids))];
  return ids.map((id) =>
    checkbox(say("It also answers for undated event {id}", { id }), { name: "named", value: id }),
  );
}

export const namedIn = (form) => new FormData(form).getAll("named").map(Number);

export const recordInspection = (tower) =>
  attempt(async () => showForm(tower, (await list(`/towers/${tower.id}/checklist`)).items));

function showForm(tower, places) {
  const answers = places.map(() => select({}, Object.entries(SEEN)));
  const camera = h("input", {
    type: "file",
    accept: "image/jpeg,image/png,image/webp",
    multiple: true,
  });
  const content = [
    h("p", say("Unless it found damage, this lifts the concerns from earthquakes before it.")),
    places.map(({ place, is_suspect }, n) =>
      field(capital(place), answers[n], is_suspect && say("This place is suspect.")),
    ),
    field(say("Photographs"), camera),
    field(
      say("What was found"),
      select({ name: "finding", required: true }, Object.entries({ "": "", ...FINDINGS })),
    ),
    noteField(say("What was seen"), true),
    field(
      say("Who inspected it"),
      h("input", { name: "inspector" }),
      say("Leave it empty for yourself."),
    ),
    field(
      say("When"),
      h("input", { name: "when", type: "datetime-local" }),
      say("By this device’s clock. Leave it empty for now."),
    ),
    undatedBoxes(tower),
    checkbox(say("Start a new baseline, as after a repair"), { name: "anew" }),
  ];
  const sent = new Map(); // a second try on a weak link need not send them again
  ask(say("Record an inspection"), say("Save"), content, async (given, form) => {
    const { finding, note, inspector, when, anew } = given;
    const files = [...camera.files];
    if (files.length > MOST_PHOTOGRAPHS) {
      throw new Error(say("choose at most {count} photographs", { count: MOST_PHOTOGRAPHS }));
    }
    for (const file of files.filter((each) => !sent.has(each))) {
      const { id } = await post(`/towers/${tower.id}/photographs`, file).catch((error) => {
        throw new Error(`“${file.name}”: ${error.message}`);
      });
      sent.set(file, id);
    }
    await post(`/towers/${tower.id}/inspections`, {
      finding,
      note: note ?? "",
      inspector,
      time: when && new Date(when).toISOString(),
      event_ids: namedIn(form),
      starts_baseline: Boolean(anew),
      checks: places.map((place, n) => ({ ...place, seen: answers[n].value })),
      photograph_ids: files.map((file) => sent.get(file)),
    });
    toast(say("The inspection is recorded."));
  });
}
