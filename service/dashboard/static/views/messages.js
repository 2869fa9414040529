import { topics, languages } from "../../catalogue.js";
import { ask, attempt, checkbox, field, select, tell, toast } from "../actions.js";
import { list, post, Problem, remove, session } from "../api.js";
import { button, card, empty, h, slot, table } from "../dom.js";
import { badge } from "../format.js";
import { growing } from "../parts/growing.js";
import { towerIdsIn, towersField } from "../parts/towers-field.js";
import { time } from "../times.js";
import { say, woven } from "../words.js";

const STATES = {
  delivered: ["ok", say("Delivered")],
  pending: ["inconclusive", say("Pending")],
  failed: ["warning", say("Failed")],
  cancelled: ["info", say("Cancelled")],
};
const OCCASIONS = {
  raised: say("Raised"),
  reminder: say("Reminder"),
  escalated: say("Passed on"),
  undecided: say("Undecided"),
  acknowledged: say("Acknowledged"),
  resolved: say("Resolved"),
  monthly: say("Monthly report"),
  test: say("Test"),
};
const SEVERITIES = {
  warning: say("Warnings and alarms"),
  alarm: say("Alarms only"),
  info: say("Everything, weak shaking too"),
};

export function messagesView() {
  const [places, log, deliveries] = [slot(), slot(), growing("/deliveries", 20)];
  return {
    title: say("Messages"),
    node: h(
      "div.stack",
      h("h1", say("Messages")),
      card(
        say("Destinations"),
        places,
        h("p.actions", button(say("Add a destination"), add, { primary: true })),
      ),
      card(say("Delivery log"), log),
    ),
    async refresh() {
      if (!session.may("admin")) throw new Problem(403, say("destinations are for admins"));
      const [{ items }, page] = await Promise.all([list("/destinations"), deliveries.load()]);
      places.show(items, () =>
        items.length
          ? table(
              [say("Name"), say("Service"), say("Gets"), say("Actions")],
              items.map(destinationRow),
            )
          : empty(say("There is no destination, so nobody is told of an alert.")),
      );
      log.show(page, () => [
        page.items.length
          ? table(
              [say("Queued"), say("To"), say("About"), say("Outcome")],
              page.items.map(deliveryRow),
            )
          : empty(say("Nothing has been sent yet.")),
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
        toast(say("A test is on its way. The log will show how it went.")),
      ),
    );
  const drop = () =>
    ask(
      say("Remove this destination"),
      say("Remove"),
      h("p", say("{name} will get no more messages.", to)),
      async () => {
        await remove(path);
      },
    );
  return [
    [to.name, to.failing_since && [" ", badge("warning", say("Failing"))]],
    to.kind === "webhook" ? say("Webhook at {service}", to) : to.service,
    [
      to.is_backup ? say("Only alarms that a tower’s plan passes on") : SEVERITIES[to.min_severity],
      to.alert_kinds?.map((kind) => topics[kind] ?? kind).join(", "),
      to.tower_ids?.join(", ") ?? say("all towers"),
      to.wants_monthly_report && OCCASIONS.monthly,
      languages[to.language],
    ]
      .filter(Boolean)
      .join(" · "),
    h(
      "span.actions",
      button(say("Send a test"), test, { key: `test ${to.id}` }),
      button(say("Remove"), drop, { key: `remove ${to.id}` }),
    ),
  ];
}

function deliveryRow(sent) {
  const failure = sent.state !== "delivered" && sent.log.at(-1)?.failure;
  const notes = [sent.attempts > 1 && say("{attempts} attempts", sent), failure].filter(Boolean);
  return [
    time(sent.created_at),
    [sent.destination_name, sent.recipient > 1 && `, ${say("recipient {recipient}", sent)}`],
    [sent.alert_id && `${say("Alert {alert_id}", sent)}: `, OCCASIONS[sent.occasion]],
    [badge(...STATES[sent.state]), " ", h("span.quiet", notes.join(": "))],
  ];
}

function add() {
  const examples = woven(
    "A signed webhook, {webhook}, or a URL of Apprise, such as {mail}. It is never shown again.",
    {
      webhook: h("code", "https://…"),
      mail: h("code", "mailtos://user:password@mail.example.org?to=duty@example.org"),
    },
  );
  const content = [
    field(say("Name"), h("input", { name: "name", required: true, maxlength: 200 })),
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
    field(say("Send"), select({ name: "min_severity" }, Object.entries(SEVERITIES))),
    field(say("Language"), select({ name: "language" }, Object.entries(languages))),
    towersField(),
    checkbox(say("Only alarms that a tower’s plan passes on"), { name: "is_backup" }),
    checkbox(say("Also send the monthly report"), { name: "wants_monthly_report" }),
  ];
  ask(say("Add a destination"), say("Add"), content, async ({ towers, ...request }) => {
    const { secret } = await post("/destinations", {
      ...request,
      tower_ids: towerIdsIn(towers),
    });
    if (!secret) return toast(say("Added. Send it a test."));
    return () =>
      tell(
        say("The signing secret"),
        h("p", say("Give this to the receiver. It is shown only this once.")),
        h("p", h("code.secret", secret)),
      );
  });
}
