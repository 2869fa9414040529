import { changed } from "../actions.js";
import { list } from "../api.js";
import { button, h } from "../dom.js";
import { say } from "../words.js";

/** The start of a list, with a button that makes it longer. */
export function growing(path, count) {
  function grow() {
    count *= 3;
    changed();
  }
  return {
    load: (filters) => list(path, filters, count),
    more: (page) => page.hasMore && h("p.actions", button(say("Show older"), grow)),
    count: () => count,
  };
}
