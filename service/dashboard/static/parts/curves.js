// The described beam's transfer function and dispersion, beside the measured ones.

import { attempt } from "../actions.js";
import { getLarge } from "../api.js";
import { button, card, empty, h } from "../dom.js";
import { say } from "../words.js";
import { axis, chart, colour, numbers } from "./chart.js";

/** They are worked out from the samples, so only when asked for. */
export function curvesCard(eventId) {
  const load = async () => {
    const { items } = await getLarge(`/events/${eventId}/curves`);
    const figures = items.map((own) => h("div.pair", transfer(own), dispersion(own)));
    const none = empty(say("This needs two working accelerometers above one another."));
    body.replaceChildren(...(figures.length > 0 ? figures : [none]));
  };
  const body = h(
    "div.stack.curves",
    h(
      "p.actions",
      button(say("Show the curves"), () => attempt(load)),
    ),
  );
  return card(say("Transfer function and dispersion"), body);
}

const line = (tone, more) => ({
  stroke: colour(tone),
  width: 1.5,
  points: { show: false },
  ...more,
});

function figure(title, caption, rows, series, unit) {
  const options = () => ({
    series: [{}, ...series()],
    scales: { x: { time: false } },
    axes: [axis({ values: numbers(" Hz"), size: 30 }), axis({ values: numbers(unit), size: 72 })],
  });
  return h("figure", h("h3", title), chart(title, 200, rows, options), h("figcaption", caption));
}

const transfer = (own) =>
  figure(
    say("Amplitude at {top} over {lowest}", own),
    say("Solid: measured. Dashed: the beam in the tower file."),
    [own.frequencies_hz, own.measured_transfer, own.beam_transfer],
    () => [line("accent"), line("quiet", { dash: [6, 4] })],
    "",
  );

function dispersion(own) {
  const at = (hz) => own.resonances.find((each) => Math.abs(each.measured_hz - hz) < 1e-3);
  const dots = own.frequencies_hz.map((hz) => at(hz)?.phase_velocity_m_s ?? null);
  const points = () => ({ show: true, size: 9, fill: colour("accent") });
  return figure(
    say("Wave velocity from {lowest} to {top}", own),
    say(
      "Dots: measured phase velocity. Dashed: the beam’s phase velocity. Dotted: its group velocity.",
    ),
    [own.frequencies_hz, own.phase_velocity_m_s, own.group_velocity_m_s, dots],
    () => [
      line("quiet", { dash: [6, 4] }),
      line("quiet", { dash: [2, 3] }),
      line("accent", { paths: () => null, points: points() }),
    ],
    " m/s",
  );
}
