import { attempt, changed, chooser, downloadButton, toast } from "../actions.js";
import { get, getLarge, list, post, session } from "../api.js";
import { button, card, choice, empty, h, slot } from "../dom.js";
import {
  badge,
  capital,
  digits,
  eventName,
  fixed,
  inG,
  isDamage,
  sentence,
  withSigma,
} from "../format.js";
import { alertList, byUrgency, step } from "../parts/alerts.js";
import { curvesCard } from "../parts/curves.js";
import { demandCard, spectraCard, swayCard } from "../parts/demand.js";
import { earthquakeInFull } from "../parts/earthquake.js";
import { elevation } from "../parts/elevation.js";
import { followUpCard } from "../parts/follow-up.js";
import { layerList, omissions } from "../parts/layers.js";
import { lineChoice, pickLine } from "../parts/lines.js";
import { predictionNotice, predictionsCard } from "../parts/predictions.js";
import { pulses } from "../parts/pulses.js";
import { movingVelocity, waveforms } from "../parts/shaking.js";
import { recoveryCard, stagesCard } from "../parts/stages.js";
import { strengthCard } from "../parts/strength.js";
import { showInstruction, shownStatus, shownVerdict, verdict } from "../parts/verdict.js";
import { time, useZoneOf, withLocalTimes } from "../times.js";
import { say, several } from "../words.js";

const PLOTTED_SAMPLES = 3000;
// An event is not green while its tower is not, or beside a predicted fall.
const NOT_GREEN = { ok: "unwatched" };
const EVIDENCE = {
  waves: say("The stiffness"),
  demand: say("The sway"),
  foundation: say("The foundation"),
  description: say("The tower file"),
  rocking: say("Parts that no sensor sits on"),
  frequencies: say("The frequencies since"),
};

export function eventView(id) {
  const path = `/events/${id}`;
  const [up, name, top, alerts, stages, findings, recovery, fallen, since, traces, details] = [
    slot(),
    slot(h("h1")),
    ...Array.from({ length: 9 }, () => slot()),
  ];
  const [advice, stood, beam] = [slot(), slot(), slot()];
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
    title: eventName(id),
    node: h(
      "div.stack",
      h("div", up, name),
      advice,
      top,
      alerts,
      stages,
      findings,
      recovery,
      fallen,
      stood,
      since,
      beam,
      card(say("Waveforms"), traces),
      details,
    ),
    shows: (alert) => [alert.event_id, ...alert.event_ids].includes(Number(id)),
    async refresh() {
      const event = await get(path);
      const key = [event.state, event.summary, event.stage?.records_after].join();
      if (recorded.length !== event.duration_s) loadSamples(event);
      const [tower, raised, followUp, assessed, strength] = await Promise.all([
        get(`/towers/${event.tower_id}`),
        list("/alerts", { event_id: id }),
        get(`${path}/follow-up`),
        isSettled(assessment, key) ? assessment : get(`${path}/assessment`),
        get(`/towers/${event.tower_id}/strength`),
        key !== judged.key && judgement(event).then((found) => (judged = { key, ...found })),
      ]);
      useZoneOf(tower);
      assessment = { ...assessed, key };
      const { analysis, description } = judged;
      const line = analysis && pickLine(analysis.lines, chosen.line, analysis.worst_line);
      const isOther = tower.status_stands
        ? tower.status_event_id !== event.id
        : tower.summary !== (event.verdict ?? event).summary;
      const now = isOther && {
        id: tower.id,
        status: shownStatus(tower),
        isClouded: tower.urgency > 0 || tower.has_concerns,
      };
      up.show(tower.name, () => h("a.up", { href: `#/towers/${tower.id}` }, tower.name));
      name.show(event, () => [
        eventName(id),
        " ",
        h(
          "small",
          event.is_dated ? time(event.start_time) : say("undated"),
          event.pga_m_s2 != null && ` · ${inG(event.pga_m_s2)}`,
        ),
      ]);
      showInstruction(advice, tower);
      top.show([event, now, assessed.result?.state], () => banner(event, now, assessed.result));
      fallen.show([assessed.run, assessed.state], () => predictionsCard(assessed));
      stood.show([strength.state, event.pga_m_s2], () => strengthCard(strength, event));
      beam.show(
        [description.segments.length],
        () => description.segments.length > 0 && curvesCard(id),
      );
      alerts.show(
        [raised.items, key],
        () =>
          raised.items.length > 0 &&
          card(
            say("Alerts"),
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
          : empty(sentence(recorded.failure ?? say("loading the samples"))),
      );
      details.show([event, analysis?.run, !!recorded.record], () =>
        h(
          "div.pair",
          analysis && card(say("What was left out, and why"), omissions(event, analysis)),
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
    queued: say("The analysis is queued. This page will show it as soon as it is done."),
    failed: `${say("The analysis failed")}: ${event.failure}`,
  }[event.state];
  const isClouded = now?.isClouded || predictionNotice(prediction);
  const whole = event.status
    ? (event.verdict ?? event)
    : { status: "inconclusive", summary: unsettled };
  return verdict(
    { ...whole, status: shownVerdict(whole) },
    {
      tone: (isClouded && !isDamage(whole.status) && NOT_GREEN[event.status]) || undefined,
    },
    event.status && unsettled && h("p.quiet", say("That is the earlier result."), " ", unsettled),
    event.earthquake && h("p", earthquakeInFull(event.earthquake)),
    strainedBy(event.verdict),
    event.stage?.next_name && h("p", withLocalTimes(event.stage.summary)),
    predictionNotice(prediction),
    otherEvidence(event.verdict),
    step(say("Cleared after inspection"), event.cleared_at, event.cleared_by, event.clearance_note),
    now &&
      h(
        `a.card.tone.fault.${now.status}`,
        { href: `#/towers/${now.id}` },
        h("strong", say("The tower’s status now:")),
        badge(now.status),
      ),
    event.status &&
      h("p.actions", downloadButton(say("Download the report"), `/events/${event.id}/report`)),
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
      h(
        "strong",
        EVIDENCE[evidence] ?? capital(evidence),
        is_earlier && `, ${say("earlier")}`,
        ". ",
      ),
      summary,
    );
  return others.length > 0 && h("ul.notes.quiet", others.map(entry));
}

function ofLine({ analysis, curves, description, swayed }, line, window, choose) {
  const isOwn = (line.wave_reference ?? line.reference) === "own_start";
  const reference = isOwn ? say("Start of the record") : say("Baseline");
  const shown = curves.find(
    (c) => c.line === line.name && c.kind === line.kind && c.window === window,
  );
  const windows = [
    ["before", say("Before")],
    ["during", say("During")],
    ["after", say("After")],
  ];
  return [
    lineChoice(say("Line"), analysis.lines, line, choose("line")),
    h(
      "div.columns",
      card(say("Elevation"), elevation(description, line)),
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
          h("h2", say("Impulse responses")),
          choice(say("Window"), windows, window, choose("window")),
        ),
        pulses(shown, reference),
      ),
      card(say("Velocity through the shaking"), movingVelocity(line, reference)),
    ),
  ];
}

function about(event, analysis, hasSamples) {
  const path = `/events/${event.id}`;
  const strains = analysis?.permanent_strains.filter((gauge) => gauge.microstrain != null) ?? [];
  const facts = [
    [
      say("Record"),
      say("{length} s at {rate} Hz", {
        length: fixed(event.duration_s, 0),
        rate: digits(event.rate_hz, 6),
      }),
    ],
    [say("Source"), h("code", event.source)],
    analysis && [
      say("Baseline"),
      several(
        analysis.baseline_events,
        "Version {version}, with 1 event",
        "Version {version}, with {count} events",
        { version: analysis.baseline_version },
      ),
    ],
    analysis && [say("Analysis"), say("Run {run}, algorithm {algorithm}", analysis)],
    strains.length > 0 && [
      say("Permanent strain"),
      strains
        .map((g) => `${g.channel}: ${withSigma(g.microstrain, g.sigma_microstrain, 1, "µε")}`)
        .join(", "),
    ],
  ];
  const again = () =>
    attempt(() => post(`${path}/analysis`).then(() => toast(say("A new analysis is queued."))));
  return card(
    say("About this event"),
    h(
      "dl.facts",
      facts.filter(Boolean).map(([term, text]) => h("div", h("dt", term), h("dd", text))),
    ),
    hasSamples &&
      h(
        "p.actions",
        downloadButton(say("Samples as CSV"), `${path}/waveforms.csv`),
        downloadButton(say("As miniSEED"), `${path}/waveforms.mseed`),
        session.may("operator") && event.state !== "queued" && button(say("Analyse again"), again),
      ),
  );
}
