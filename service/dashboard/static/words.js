// Sentences in the browser's language. Without an answer the page still works, in English.

const { language, texts } = await fetch("words.json", { signal: AbortSignal.timeout(5000) })
  .then((response) => (response.ok ? response.json() : Promise.reject(response)))
  .catch(() => ({ language: "en", texts: {} }));

export { language };

export const say = (text, values = {}) =>
  (texts[text] ?? text).replace(/\{(\w+)\}/g, (_, name) => values[name]);
