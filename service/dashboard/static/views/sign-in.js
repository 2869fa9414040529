import { field } from "../actions.js";
import { session, signIn } from "../api.js";
import { h } from "../dom.js";
import { sentence } from "../format.js";
import { say, woven } from "../words.js";

const input = (name, type, autocomplete) =>
  h("input", { name, type, autocomplete, required: true });

export function signInView(failure, onToken) {
  const [name, password] = [
    input("name", "text", "username"),
    input("password", "password", "current-password"),
  ];
  const token = input("token", "password", "off");
  const told = h("p.failure", { role: "alert" }, failure && sentence(failure));
  const form = (enter, ...content) =>
    h(
      "form.stack",
      {
        async onsubmit(event) {
          event.preventDefault();
          try {
            await enter();
            onToken();
          } catch (error) {
            told.textContent = sentence(error.message);
          }
        },
      },
      content,
    );
  return h(
    "section.card.narrow",
    h("h1", say("Sign in")),
    form(
      () => signIn(name.value, password.value),
      field(say("Name"), name),
      field(say("Password"), password),
      told,
      h("p.actions", h("button.primary", say("Sign in"))),
    ),
    h(
      "details",
      h("summary", say("I have no account")),
      form(
        () => session.use(token.value.trim()),
        field(
          say("Token"),
          token,
          woven("Make one with {command}.", {
            command: h("code", "towerwatch token create --role operator"),
          }),
        ),
        h("p.actions", h("button", say("Use it"))),
      ),
    ),
  );
}
