// Shows the view that the address names, and keeps it current or says that it is not.

import { changed } from "./actions.js";
import { AS_IT_IS, follow, get, list, Problem, remove, session } from "./api.js";
import { button, h, slot } from "./dom.js";
import { icon, ROLES, sentence } from "./format.js";
import { clock, updateAges, useZoneOf } from "./times.js";
import { signInView } from "./views/sign-in.js";
import { LOCALE, say, several } from "./words.js";

const POLL_MS = 3000;
const STALE_MS = 20_000;
const BETWEEN_REFRESHES_MS = 250;
const MAX_OPEN_ALERTS = 500;
// The first page does not wait for the code of the others.
const ROUTES = [
  [/^(?:#\/?)?$/, () => import("./views/towers.js").then((own) => own.towersView)],
  [/^#\/towers\/([\w.-]+)$/, () => import("./views/tower.js").then((own) => own.towerView)],
  [
    /^#\/towers\/([\w.-]+)\/ambient$/,
    () => import("./views/ambient.js").then((own) => own.ambientView),
  ],
  [/^#\/towers\/([\w.-]+)\/model$/, () => import("./views/model.js").then((own) => own.modelView)],
  [/^#\/events\/(\d+)$/, () => import("./views/event.js").then((own) => own.eventView)],
  [/^#\/alerts$/, () => import("./views/alerts.js").then((own) => own.alertsView)],
  [/^#\/messages$/, () => import("./views/messages.js").then((own) => own.messagesView)],
  [/^#\/accounts$/, () => import("./views/accounts.js").then((own) => own.accountsView)],
];

const main = document.querySelector("main");
const [menu, connection, urgent, footer] = ["menu", "connection", "urgent", "footer"].map((id) =>
  slot(document.getElementById(id)),
);
let page, stream;

function open(signInFailure) {
  const linked = /^#token=([\w-]+)$/.exec(location.hash);
  if (linked) {
    session.use(linked[1]);
    history.replaceState(null, "", "#/");
  }
  document.querySelectorAll("dialog").forEach((dialog) => dialog.close());
  if (!session.token) return showSignIn(signInFailure);
  const [pattern, code] = ROUTES.find(([pattern]) => pattern.test(location.hash)) ?? [
    /()/,
    async () => missingView,
  ];
  page?.view?.close?.();
  useZoneOf(null);
  page = {
    code,
    id: pattern.exec(location.hash)[1],
    hash: location.hash || "#/",
    isFirst: !page,
  };
  main.replaceChildren(h("p.empty", say("Loading…")));
  showConnection();
  refresh();
}

const missingView = () => ({
  refresh() {
    throw new Problem(404, say("there is no such page"));
  },
});

function showSignIn(failure) {
  page?.view?.close?.();
  page = null;
  stream?.abort();
  for (const part of [menu, urgent, footer]) part.show(null, () => null);
  showConnection();
  document.title = "towerwatch";
  main.replaceChildren(signInView(failure, open));
  main.querySelector("input").focus();
}

function signOut(failure) {
  session.use(null);
  open(failure);
}

/** One at a time. A change that comes in the meantime asks for one more. */
async function refresh() {
  const own = page;
  if (!own) return;
  own.isWanted = true;
  if (own.isLoading) return;
  own.isLoading = true;
  while (own === page && own.isWanted) {
    own.isWanted = false;
    await load(own);
    await new Promise((resolve) => setTimeout(resolve, BETWEEN_REFRESHES_MS));
  }
  own.isLoading = false;
}

async function load(own) {
  const started = Date.now();
  try {
    const [me, view] = await Promise.all([session.me ?? get("/me"), own.view ?? viewOf(own)]);
    if (own !== page) return;
    [session.me, own.view] = [me, view];
    const filters = { resolved: false, acknowledged: false };
    const [unseen] = await Promise.all([
      list("/alerts", filters, MAX_OPEN_ALERTS, AS_IT_IS),
      own.view.refresh(),
    ]);
    if (own !== page) return;
    if (!own.loadedAt) reveal(own);
    Object.assign(own, { loadedAt: started, failure: null });
    showFrame(own, unseen.items);
  } catch (error) {
    if (own !== page) return;
    if (error.status === 401) return signOut(error.message);
    if (!(error instanceof Problem)) console.error(error);
    if (!own.loadedAt && own.failure !== error.message) showFailure(own, error);
    own.failure = error.message;
  }
  showConnection();
  listen();
}

/** A browser does not try again for a module that it failed to get, so the page is loaded anew. */
async function viewOf(own) {
  if (own.lacksCode) await get("/me").then(() => location.reload());
  const make = await own.code().catch(() => {
    own.lacksCode = true;
    throw new Problem(0, say("the service does not answer"));
  });
  return make(own.id);
}

function reveal(own) {
  main.replaceChildren(own.view.node);
  scrollTo(0, 0);
  const heading = main.querySelector("h1");
  heading.tabIndex = -1;
  if (!own.isFirst) heading.focus({ preventScroll: true });
}

function showFailure(own, error) {
  const isFinal = [403, 404, 422].includes(error.status);
  showFrame(own, []);
  main.replaceChildren(
    h(
      "section.card.narrow",
      h("h1", isFinal ? say("Nothing to show here") : say("The state of the towers is not known")),
      h(
        "p",
        { role: "alert" },
        sentence(error.message),
        !isFinal && [" ", say("This page keeps trying.")],
      ),
      h(
        "p.actions",
        isFinal
          ? h("a.button", { href: "#/" }, say("All towers"))
          : button(say("Try now"), changed),
      ),
    ),
  );
}

function showFrame(own, unseen) {
  const pressing = unseen.filter((alert) => alert.severity !== "info");
  const alarms = unseen.filter((alert) => alert.severity === "alarm");
  const title = own.view?.title ? `${own.view.title} · towerwatch` : "towerwatch";
  document.title = alarms.length ? `${say("ALARM")} · ${title}` : title;
  const link = (href, ...text) =>
    h("a", { href, "aria-current": href === own.hash && "page" }, text);
  menu.show([own.hash, pressing.length, session.me], () =>
    h(
      "nav",
      { "aria-label": say("Pages") },
      link("#/", say("Towers")),
      link(
        "#/alerts",
        say("Alerts"),
        pressing.length > 0 && h("span.count", { title: say("Not acknowledged") }, pressing.length),
      ),
      session.may("admin") && link("#/messages", say("Messages")),
    ),
  );
  const elsewhere = alarms.filter((alert) => !own.view?.shows?.(alert));
  urgent.show(elsewhere.length, (count) => {
    const text = several(count, "1 alarm needs attention", "{count} alarms need attention");
    return count > 0 && h("a.banner.alarm", { href: "#/alerts" }, icon("alarm"), text);
  });
  footer.show(session.me, (me) => [
    h(
      "p",
      say("A verdict guides an inspection and does not replace one."),
      LOCALE !== "en-GB" && [" ", say("A language model wrote this translation.")],
    ),
    h(
      "p.actions",
      me && h("a", { href: "#/accounts" }, `${me.name} (${ROLES[me.role]})`),
      h("a", { href: "docs" }, "API"),
      button(say("Sign out"), async () => {
        await remove("/sessions/current").catch(() => {});
        signOut();
      }),
    ),
  ]);
}

function showConnection() {
  const isStale = Boolean(
    page?.loadedAt && (page.failure || Date.now() - page.loadedAt > STALE_MS),
  );
  document.body.classList.toggle("stale", isStale);
  connection.show(isStale && [page.loadedAt, page.failure], () => {
    if (!isStale) return null;
    const cause = sentence(page.failure ?? say("waiting for the service"));
    const text = ` ${cause} ${say("This is how things stood at {time}.", { time: clock(page.loadedAt) })}`;
    return h("p.banner.warning", icon("warning"), h("span", h("strong", say("Not live.")), text));
  });
}

/** Polling goes on beside it. A hidden tab lets go, since a browser has few connections to a host. */
async function listen() {
  if (stream || document.hidden || !page || page.failure) return;
  stream = new AbortController();
  await follow(stream.signal, refresh).catch(() => {});
  setTimeout(() => (stream = null), POLL_MS);
}

function tick() {
  updateAges();
  showConnection();
  refresh();
}

addEventListener("hashchange", () => open());
addEventListener("changed", refresh);
addEventListener("online", tick);
document.addEventListener("visibilitychange", () => (document.hidden ? stream?.abort() : tick()));
setInterval(tick, POLL_MS);
open();
