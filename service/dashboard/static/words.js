// Sentences in the browser's language. The server writes the module that holds them.

import { language, texts } from "../catalogue.js";

export const LOCALE = language === "en" ? "en-GB" : language;

/** As a list of children, so that a value can be a node. */
export const woven = (text, values = {}) =>
  (texts[text] ?? text).split(/\{(\w+)\}/).map((part, n) => (n % 2 ? values[part] : part));

export const say = (text, values) => woven(text, values).join("");

export const several = (count, one, many, values) =>
  say(count === 1 ? one : many, { count, ...values });

export const together = (names) => new Intl.ListFormat(LOCALE).format(names);

document.documentElement.lang = language;
