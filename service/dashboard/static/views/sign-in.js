import { field } from "../actions.js";
import { session } from "../api.js";
import { h } from "../dom.js";
import { sentence } from "../format.js";

export function signInView(failure, onToken) {
  const input = h("input", {
    type: "password",
    name: "token",
    required: true,
    autocomplete: "current-password",
  });
  function onsubmit(event) {
    event.preventDefault();
    session.use(input.value.trim());
    onToken();
  }
  return h(
    "form.card.narrow",
    { onsubmit },
    h("h1", "Sign in"),
    field("Token", input, [
      "Make one with ",
      h("code", "towerwatch token create --role operator"),
      ".",
    ]),
    h("p.failure", { role: "alert" }, failure && sentence(failure)),
    h("p.actions", h("button.primary", "Sign in")),
  );
}
