import { ask, field, select, toast } from "../actions.js";
import { list, post, remove, session } from "../api.js";
import { button, card, empty, h, slot, table } from "../dom.js";
import { badge, capital, ROLES } from "../format.js";
import { towerIdsIn, towersField } from "../parts/towers-field.js";
import { time } from "../times.js";
import { say, woven } from "../words.js";

const passwordField = (label, name, autocomplete) =>
  field(
    label,
    h("input", { name, type: "password", autocomplete, required: true }),
    autocomplete === "new-password" && say("At least 10 characters."),
  );

const newPassword = () => passwordField(say("New password"), "password", "new-password");

export function accountsView() {
  const [own, all] = [slot(), slot()];
  return {
    title: say("Accounts"),
    node: h("div.stack", h("h1", say("Accounts")), own, all),
    async refresh() {
      own.show(session.me, ownCard);
      if (!session.may("admin")) return;
      all.show((await list("/accounts")).items, (accounts) =>
        card(
          say("All accounts"),
          accounts.length
            ? table([say("Name"), say("Role"), say("Towers"), say("Actions")], accounts.map(row))
            : empty(say("There is no account yet.")),
          h("p.actions", button(say("Add an account"), add, { primary: true })),
        ),
      );
    },
  };
}

const towersOf = ({ tower_ids }) => tower_ids?.join(", ") ?? say("all towers");

const ownCard = (me) =>
  card(
    me.name,
    h("p", `${capital(ROLES[me.role])} · ${towersOf(me)}`),
    me.expires_at
      ? [
          h("p.quiet", woven("This session ends on {time}.", { time: time(me.expires_at) })),
          h("p.actions", button(say("Change my password"), changePassword)),
        ]
      : h("p.quiet", say("You are signed in with a token, which has no password.")),
  );

function changePassword() {
  const content = [
    passwordField(say("Present password"), "old_password", "current-password"),
    newPassword(),
  ];
  ask(say("Change my password"), say("Save"), content, async (given) => {
    session.use((await post("/me/password", given)).token);
    toast(say("The password is changed."));
  });
}

function row(account) {
  const path = `/accounts/${account.id}`;
  const reset = () =>
    ask(
      say("Set a password"),
      say("Save"),
      [h("p", account.name), newPassword()],
      async (given) => {
        await post(`${path}/password`, given);
        toast(say("The password is changed."));
      },
    );
  const disable = () =>
    ask(
      say("Disable"),
      say("Disable"),
      h("p", say("{name} can no longer sign in. A new password undoes this.", account)),
      async () => {
        await remove(path);
      },
    );
  return [
    [account.name, account.is_disabled && [" ", badge("info", say("Disabled"))]],
    ROLES[account.role],
    towersOf(account),
    h(
      "span.actions",
      button(say("Set a password"), reset, { key: `reset ${account.id}` }),
      !account.is_disabled && button(say("Disable"), disable, { key: `disable ${account.id}` }),
    ),
  ];
}

function add() {
  const content = [
    field(say("Name"), h("input", { name: "name", required: true, autocomplete: "off" })),
    newPassword(),
    field(
      say("Role"),
      select({ name: "role" }, Object.entries(ROLES)),
      say("A viewer only looks. An operator also acknowledges and inspects."),
    ),
    towersField(),
  ];
  ask(say("Add an account"), say("Add"), content, async ({ towers, ...request }) => {
    await post("/accounts", { ...request, tower_ids: towerIdsIn(towers) });
  });
}
