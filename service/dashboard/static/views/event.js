import { attempt, changed, chooser, downloadButton, toast } from "../actions.js";
import { get, getLarge, list, post, session } from "../api.js";
import { button, card, choice, empty, h, slot } from "../dom.js";
import {
  isDamage,
  badge,
  capital,
  counted,
  fixed,
  inG,
  sentence,
  time,
  withSigma,
} from "../format.js";
import { alertList, byUrgency, step } from "../parts/alerts.js";
import { demandCard, spectraCard, swayCard } from "../parts/demand.js";
import { elevation } from "../parts/elevation.js";
import { followUpCard } from "../parts/follow-up.js";
import { layerList, omissions } from "../parts/layers.js";
import { lineChoice, pickLine } from "../parts/lines.js";
import { predictionNotice, predictionsCard } from "../parts/predictions.js";
import { pulses } from "../parts/pulses.js";
import { movingVelocity, waveforms } from "../parts/shaking.js";
import { recoveryCard, stagesCard } from "../parts/stages.js";
import { instruction, verdict } from "../parts/verdict.js";

const PLOTTED_SAMPLES = 3000;
// An event is not green while its tower is not, or beside a predicted fall.
const NOT_GREEN = { ok: "unwatched" };
const EVIDENCE = {
  waves: "The stiffness",
  demand: "The sway",
  foundation: "The foundation",
  rocking: "Parts that no sensor sits on",
  frequencies: "The frequencies since",
};

export function eventView(id) {
  const path = `/events/${id}`;
  const [up, name, top, alerts, stages, findings, recovery, fallen, since, traces, details] = [
    slot(),
    slot(h("h1")),
    ...Array.from({ length: 9 }, () => slot()),
  ];
  const chosen = { line: null, window: "after" };
  const choose = chooser(chosen);
  let [judged, recorded, assessment] = [{}, {}, {}];

  /** Beside the rest: the verdict must not wait for the samples. */
  async function loadSamples(event) {
    const own = (recorded = { length: event.duration_s });
    try {
      own.record = await getLarge(`${path}/waveforms?max_samples=${PLOTTED_SAMPLES}`);
      changed();
    } catch (error) {
      Object.assign(own, {
        failure: error.message,
        length: error.status === 404 ? own.length : null,
      });
    }
  }

  return {
    title: `Event ${id}`,
    node: h(
      "div.stack",
      h("div", up, name),
      top,
      alerts,
      stages,
      findings,
      recovery,
      fallen,
      since,
      card("Waveforms", traces),
      details,
    ),
    shows: (alert) => [alert.event_id, ...alert.event_ids].includes(Number(id)),
    async refresh() {
      const event = await get(path);
      const key = [event.state, event.summary, event.stage?.records_after].join();
      if (recorded.length !== event.duration_s) loadSamples(event);
      const [tower, raised, followUp, assessed] = await Promise.all([
        get(`/towers/${event.tower_id}`),
        list("/alerts", { event_id: id }),
        get(`${path}/follow-up`),
        isSettled(assessment, key) ? assessment : get(`${path}/assessment`),
        key !== judged.key && judgement(event).then((found) => (judged = { key, ...found })),
      ]);
      assessment = { ...assessed, key };
      const { analysis, description } = judged;
      const line = analysis && pickLine(analysis.lines, chosen.line, analysis.worst_line);
      const isOther = tower.status_stands
        ? tower.status_event_id !== event.id
        : tower.summary !== (event.verdict ?? event).summary;
      const now = isOther && { id: tower.id, status: tower.status, urgency: tower.urgency };
      up.show(tower.name, () => h("a.up", { href: `#/towers/${tower.id}` }, tower.name));
      name.show(event, () => [
        `Event ${id} `,
        h(
          "small",
          event.is_dated ? time(event.start_time) : "undated",
          event.pga_m_s2 != null && ` · ${inG(event.pga_m_s2)}`,
        ),
      ]);
      const sensors = { state: tower.sensors.state }; // without the time of each report
      const told = tower.concerns.length > 0 && { ...tower, sensors };
      top.show([event, now, assessed.result?.state, told], () =>
        h("div.stack", told && instruction(told), banner(event, now, assessed.result)),
      );
      fallen.show([assessed.run, assessed.state], () => predictionsCard(assessed));
      alerts.show(
        [raised.items, key],
        () =>
          raised.items.length > 0 &&
          card(
            "Alerts",
            alertList(raised.items.sort(byUrgency), { hasLinks: false, known: event.summary }),
          ),
      );
      stages.show([key, analysis?.run], () => stagesCard(judged.answers ?? []));
      recovery.show([key, analysis?.run], () => analysis?.modes && recoveryCard(analysis.modes));
      findings.show(
        [key, analysis?.run, chosen],
        () => line && ofLine(judged, line, chosen.window, choose),
      );
      since.show(followUp, () => followUp.as_of && followUpCard(followUp, tower.id));
      traces.show([key, chosen.line, recorded.length, !!recorded.record, recorded.failure], () =>
        recorded.record
          ? waveforms(recorded.record, description, analysis, line)
          : empty(sentence(recorded.failure ?? "loading the samples")),
      );
      details.show([event, analysis?.run, !!recorded.record], () =>
        h(
          "div.pair",
          analysis && card("What was left out, and why", omissions(event, analysis)),
          about(event, analysis, !!recorded.record),
        ),
      );
    },
  };
}

/** With the tower as it was described for that analysis. */
async function judgement(event) {
  const path = `/events/${event.id}`;
  const [analysis, curves, answers] = event.status
    ? await Promise.all([
        get(`${path}/analysis`),
        getLarge(`${path}/impulse-responses`),
        get(`${path}/stages`),
      ])
    : [];
  const [{ description }, swayed] = await Promise.all([
    get(`/towers/${event.tower_id}?version=${(analysis ?? event).tower_version}`),
    // The verdict stands without it.
    analysis?.demand &&
      getLarge(`${path}/displacements?max_samples=${PLOTTED_SAMPLES}`).catch(() => null),
  ]);
  return { analysis, curves: curves?.items, answers: answers?.items, description, swayed };
}

const isSettled = (assessment, key) => assessment.key === key && assessment.state !== "queued";

function banner(event, now, prediction) {
  const unsettled = {
    queued: "The analysis is queued. This page will show it as soon as it is done.",
    failed: `The analysis failed: ${event.failure}`,
  }[event.state];
  const isClouded = now?.urgency || predictionNotice(prediction);
  const whole = event.status
    ? (event.verdict ?? event)
    : { status: "inconclusive", summary: unsettled };
  return verdict(
    whole,
    {
      tone: (isClouded && !isDamage(whole.status) && NOT_GREEN[event.status]) || undefined,
    },
    event.status && unsettled && h("p.quiet", `That is the earlier result. ${unsettled}`),
    strainedBy(event.verdict),
    event.stage?.next_name && h("p", event.stage.summary),
    predictionNotice(prediction),
    otherEvidence(event.verdict),
    step("Cleared after inspection", event.cleared_at, event.cleared_by, event.clearance_note),
    now &&
      h(
        `a.card.tone.fault.${now.status}`,
        { href: `#/towers/${now.id}` },
        h("strong", "The tower’s status now:"),
        badge(now.status),
      ),
    event.status &&
      h("p.actions", downloadButton("Download the report", `/events/${event.id}/report`)),
  );
}

function strainedBy(found) {
  const detail = found?.evidence.find((each) => each.detail)?.detail;
  return detail && !found.summary.includes(detail) && h("p", detail);
}

/** The first piece is the summary itself. */
function otherEvidence(found) {
  const others = found?.evidence.slice(1) ?? [];
  const entry = ({ evidence, summary, is_earlier }) =>
    h(
      "li",
      h("strong", EVIDENCE[evidence] ?? capital(evidence), is_earlier && ", earlier", ". "),
      summary,
    );
  return others.length > 0 && h("ul.notes.quiet", others.map(entry));
}

function ofLine({ analysis, curves, description, swayed }, line, window, choose) {
  const isOwn = (line.wave_reference ?? line.reference) === "own_start";
  const reference = isOwn ? "Start of the record" : "Baseline";
  const shown = curves.find(
    (c) => c.line === line.name && c.kind === line.kind && c.window === window,
  );
  const windows = ["before", "during", "after"].map((name) => [name, capital(name)]);
  return [
    lineChoice("Line", analysis.lines, line, choose("line")),
    h(
      "div.columns",
      card("Elevation", elevation(description, line)),
      h("section.card", layerList(line, description.analysis)),
    ),
    demandCard(analysis, line, description),
    line.demand &&
      h(
        "div.pair",
        swayCard(swayed, line, description, analysis.event_id),
        analysis.demand.spectra && spectraCard(analysis.demand.spectra),
      ),
    h(
      "div.pair",
      h(
        "section.card",
        h(
          "div.head",
          h("h2", "Impulse responses"),
          choice("Window", windows, window, choose("window")),
        ),
        pulses(shown, reference),
      ),
      card("Velocity through the shaking", movingVelocity(line, reference)),
    ),
  ];
}

function about(event, analysis, hasSamples) {
  const path = `/events/${event.id}`;
  const strains = analysis?.permanent_strains.filter((gauge) => gauge.microstrain != null) ?? [];
  const facts = [
    [
      "Record",
      `${fixed(event.duration_s, 0)} s at ${Number(event.rate_hz.toPrecision(6))} Hz, source: ${event.source}`,
    ],
    analysis && [
      "Baseline",
      `Version ${analysis.baseline_version}, with ${counted(analysis.baseline_events, "event")}`,
    ],
    analysis && ["Analysis", `Run ${analysis.run}, algorithm ${analysis.algorithm}`],
    strains.length > 0 && [
      "Permanent strain",
      strains
        .map((g) => `${g.channel}: ${withSigma(g.microstrain, g.sigma_microstrain, 1, "µε")}`)
        .join(", "),
    ],
  ];
  const again = () =>
    attempt(() => post(`${path}/analysis`).then(() => toast("A new analysis is queued.")));
  return card(
    "About this event",
    h(
      "dl.facts",
      facts.filter(Boolean).map(([term, text]) => h("div", h("dt", term), h("dd", text))),
    ),
    hasSamples &&
      h(
        "p.actions",
        downloadButton("Samples as CSV", `${path}/waveforms.csv`),
        downloadButton("As miniSEED", `${path}/waveforms.mseed`),
        session.may("operator") && event.state !== "queued" && button("Analyse again", again),
      ),
  );
}
