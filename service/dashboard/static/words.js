// Sentences in the browser's language. The server writes the module that holds them.

import texts from "../catalogue.js";

export const say = (text, values = {}) =>
  (texts[text] ?? text).replace(/\{(\w+)\}/g, (_, name) => values[name]);
