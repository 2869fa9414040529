import { ask, attempt, field, tell, toast } from "../actions.js";
import { list, post, Problem, remove, session } from "../api.js";
import { button, card, empty, h, slot, table } from "../dom.js";
import { badge, capital, counted, time } from "../format.js";
import { growing } from "../parts/growing.js";

const STATES = { delivered: "ok", pending: "inconclusive", failed: "warning", cancelled: "info" };

export function messagesView() {
  const [places, log, deliveries] = [slot(), slot(), growing("/deliveries", 20)];
  return {
    title: "Messages",
    node: h(
      "div.stack",
      h("h1", "Messages"),
      card(
        "Destinations",
        places,
        h("p.actions", button("Add a destination", add, { primary: true })),
      ),
      card("Delivery log", log),
    ),
    async refresh() {
      if (!session.may("admin")) throw new Problem(403, "destinations are for admins");
      const [{ items }, page] = await Promise.all([list("/destinations"), deliveries.load()]);
      places.show(items, () =>
        items.length
          ? table(["Name", "Service", "Gets", "Actions"], items.map(destinationRow))
          : empty("There is no destination, so nobody is told of an alert."),
      );
      log.show(page, () => [
        page.items.length
          ? table(["Queued", "To", "About", "Outcome"], page.items.map(deliveryRow))
          : empty("Nothing has been sent yet."),
        deliveries.more(page),
      ]);
    },
  };
}

function destinationRow(to) {
  const path = `/destinations/${to.id}`;
  const test = () =>
    attempt(() =>
      post(`${path}/test`).then(() =>
        toast("A test is on its way. The log will show how it went."),
      ),
    );
  const drop = () =>
    ask(
      "Remove this destination",
      "Remove",
      h("p", `${to.name} will get no more messages.`),
      async () => {
        await remove(path);
      },
    );
  return [
    [to.name, to.failing_since && [" ", badge("warning", "Failing")]],
    to.kind === "webhook" ? `Webhook at ${to.service}` : to.service,
    `${capital(to.alert_kinds?.join(", ") ?? "all")} alerts from ${to.min_severity} up, of ${to.tower_ids?.join(", ") ?? "all towers"}`,
    h(
      "span.actions",
      button("Send a test", test, { key: `test ${to.id}` }),
      button("Remove", drop, { key: `remove ${to.id}` }),
    ),
  ];
}

function deliveryRow(sent) {
  const failure = sent.state !== "delivered" && sent.log.at(-1)?.failure;
  const notes = [sent.attempts > 1 && counted(sent.attempts, "attempt"), failure].filter(Boolean);
  return [
    time(sent.created_at),
    [sent.destination_name, sent.recipient > 1 && `, recipient ${sent.recipient}`],
    sent.alert_id ? `Alert ${sent.alert_id}, ${sent.occasion}` : "Test",
    [badge(STATES[sent.state], capital(sent.state)), " ", h("span.quiet", notes.join(": "))],
  ];
}

function add() {
  const severities = [
    ["warning", "Warnings and alarms"],
    ["alarm", "Alarms only"],
    ["info", "Everything, weak shaking too"],
  ];
  const examples = [
    "A signed webhook, ",
    h("code", "https://…"),
    ", or a URL of Apprise, such as ",
    h("code", "mailtos://user:password@mail.example.org?to=duty@example.org"),
    ". It is never shown again.",
  ];
  const content = [
    field("Name", h("input", { name: "name", required: true, maxlength: 200 })),
    field(
      "URL",
      h("input", {
        name: "url",
        required: true,
        autocomplete: "off",
        autocapitalize: "off",
        spellcheck: "false",
      }),
      examples,
    ),
    field(
      "Send",
      h(
        "select",
        { name: "min_severity" },
        severities.map(([value, label]) => h("option", { value }, label)),
      ),
    ),
    field(
      "Only these towers (optional)",
      h("input", { name: "towers", autocapitalize: "off" }),
      "Their ids, with commas between.",
    ),
  ];
  ask("Add a destination", "Add", content, async ({ towers, ...request }) => {
    const { secret } = await post("/destinations", {
      ...request,
      tower_ids: towers?.split(/[\s,]+/).filter(Boolean),
    });
    if (!secret) return toast("Added. Send it a test.");
    return () =>
      tell(
        "The signing secret",
        h("p", "Give this to the receiver. It is shown only this once."),
        h("p", h("code.secret", secret)),
      );
  });
}
