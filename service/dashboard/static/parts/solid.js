// The tower's solid model in three dimensions, with its modes and the suspect layers.

import { changed, chooser } from "../actions.js";
import { get, getLarge, Problem } from "../api.js";
import { choice, empty, h, slot } from "../dom.js";
import { badge, digits, heights, sentence } from "../format.js";
import { say } from "../words.js";
import { directionName } from "./modes.js";

const AT_REST = -1;

export function solidCard(path) {
  const [top, controls, legend] = [slot(), slot(), slot()];
  const frame = h("div.solid", { hidden: true });
  const chosen = { mode: AT_REST };
  const choose = chooser(chosen)("mode");
  let [loaded, scene, isClosed] = [{}, null, false];

  async function load(key) {
    const own = (loaded = { key });
    scene?.close();
    scene = null;
    frame.hidden = true;
    try {
      const [shape, { createScene }] = await Promise.all([
        getLarge(`${path}/solid-model/shape`),
        import("./scene.js"),
      ]);
      if (isClosed || own !== loaded) return;
      own.shape = shape;
      frame.hidden = false;
      scene = createScene(frame, shape);
    } catch (error) {
      frame.hidden = true;
      own.failure =
        error instanceof Problem ? error.message : say("this browser cannot draw in 3D");
      if (error instanceof Problem) own.key = null;
    }
    changed();
  }

  return {
    node: h("section.card", h("h2", say("The model and its modes")), top, controls, frame, legend),
    close() {
      isClosed = true;
      scene?.close();
    },
    async refresh(tower) {
      const model = await get(`${path}/solid-model`);
      if (model.state === "done" && model.created_at !== loaded.key) load(model.created_at);
      const { shape } = loaded;
      const failure = model.failure ?? loaded.failure;
      top.show([failure, !scene, model.update_id], () => {
        if (failure) return empty(sentence(failure));
        if (!scene)
          return empty(say("The model is being built and solved. That can take a minute."));
        return h(
          "p.quiet",
          model.update_id
            ? say("With the moduli of the latest update that fitted.")
            : say("With the moduli of the tower file."),
        );
      });
      if (!scene) return [controls, legend].forEach((part) => part.show(null, () => null));
      const suspects = tower.concerns.flatMap(({ places, status }) =>
        places.map((place) => ({ place, status })),
      );
      scene.show(
        shape.modes[chosen.mode],
        suspects.map(({ place, status }) => ({ ...place, status })),
        tower.description,
      );
      const name = ({ frequency_hz, direction }) =>
        `${digits(frequency_hz)} Hz, ${directionName(direction)}`;
      controls.show([loaded.key, chosen.mode], () =>
        choice(
          say("Mode"),
          [[AT_REST, say("At rest")], ...shape.modes.map((mode, n) => [n, name(mode)])],
          chosen.mode,
          choose,
        ),
      );
      legend.show(suspects, () => [
        suspects.map(({ place, status }) =>
          h(
            "p",
            badge(status),
            " ",
            say("The framed layer, {heights}, is suspect.", { heights: heights(place) }),
          ),
        ),
        h(
          "p.quiet.small",
          say(
            "Drag or use the arrow keys to turn it. Balls are sensors. The motion is much enlarged and slowed.",
          ),
        ),
      ]);
    },
  };
}
