// Pages are built from nodes, never from markup, so whatever users wrote stays text.

const SVG = "http://www.w3.org/2000/svg";

const present = (children) => children.flat(Infinity).filter((child) => child || child === 0);

function filled(node, name, attributes, children) {
  node.classList.add(...name.split(".").slice(1));
  const isPlain = attributes?.constructor === Object;
  for (const [key, value] of Object.entries(isPlain ? attributes : {})) {
    if (key.startsWith("on")) node.addEventListener(key.slice(2), value);
    else if (key === "style") Object.assign(node.style, value);
    else if (value != null && value !== false) node.setAttribute(key, value === true ? "" : value);
  }
  node.append(...present(isPlain ? children : [attributes, children]));
  return node;
}

/** h("p.quiet", { id: "x" }, "text", node). Attributes are optional; empty children are dropped. */
export const h = (name, attributes, ...children) =>
  filled(document.createElement(name.split(".")[0]), name, attributes, children);

export const svg = (name, attributes, ...children) =>
  filled(document.createElementNS(SVG, name.split(".")[0]), name, attributes, children);

const FOCUSABLE = "a[href], button, input, select, summary, [tabindex]";
const identity = (node) =>
  node.dataset.key ??
  [node.tagName, node.getAttribute("href") ?? node.textContent, node.name, node.value].join();

/** A place that is drawn anew only when its data changes, and keeps the keyboard's focus. */
export function slot(node = h("div.slot")) {
  let shown;
  node.show = (data, render) => {
    const key = JSON.stringify([data]);
    if (key === shown) return;
    const focused = node.contains(document.activeElement) && identity(document.activeElement);
    const opened = [...node.querySelectorAll("details")].map((details) => details.open);
    node.replaceChildren(...present([render(data)]));
    shown = key;
    node
      .querySelectorAll("details")
      .forEach((details, n) => (details.open = opened[n] ?? details.open));
    if (!focused) return;
    const all = [...node.querySelectorAll(FOCUSABLE)];
    (all.find((other) => identity(other) === focused) ?? all[0])?.focus({ preventScroll: true });
  };
  return node;
}

export const card = (title, ...children) => h("section.card", h("h2", title), children);

export const empty = (...text) => h("p.empty", text);

export const button = (text, onclick, { primary, key } = {}) =>
  h(primary ? "button.primary" : "button", { type: "button", onclick, "data-key": key }, text);

/** On a phone each row becomes a block, in which `data-label` names the cells. */
export function table(headings, rows) {
  const cell = (content, n) => h("td", { "data-label": headings[n] }, h("span", content));
  return h(
    "table",
    h(
      "thead",
      h(
        "tr",
        headings.map((heading) => h("th", { scope: "col" }, heading)),
      ),
    ),
    h(
      "tbody",
      rows.map((row) => h("tr", row.map(cell))),
    ),
  );
}

/** One of a few, as radio buttons. `options` are pairs of a value and its label. */
export function choice(name, options, chosen, choose) {
  const option = ([value, label]) =>
    h(
      "label",
      h("input", {
        type: "radio",
        name,
        value,
        checked: value === chosen,
        onchange: () => choose(value),
      }),
      h("span", label),
    );
  return (
    options.length > 1 &&
    h("div.choice", { role: "radiogroup", "aria-label": name }, options.map(option))
  );
}

/** Draws once the node has a width, and again when that, or the colour scheme, changes. */
export function sized(node, draw) {
  const scheme = matchMedia("(prefers-color-scheme: dark)");
  let width = 0;
  let undo;
  const redraw = () => {
    undo?.();
    undo = width ? draw(width) : undefined;
  };
  const observer = new ResizeObserver(() => {
    if (node.clientWidth === width) return;
    width = node.clientWidth;
    // Not within the observer, which reports a loop if drawing changes the height.
    setTimeout(redraw);
    if (node.isConnected) return;
    observer.disconnect();
    scheme.removeEventListener("change", redraw);
  });
  observer.observe(node);
  scheme.addEventListener("change", redraw);
  return node;
}
