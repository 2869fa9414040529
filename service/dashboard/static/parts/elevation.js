// The tower to scale, with its sensors on the left and each layer's state on the right.

import { h, svg } from "../dom.js";
import { digits, fixed, heights, icon, isDamage, WORDS } from "../format.js";
import { say } from "../words.js";
import { apart, shortened } from "./labels.js";
import { MEASURES } from "./lines.js";

const [WIDTH, TOP, TALLEST, WIDEST, MIDDLE] = [380, 16, 380, 100, 175];
const HATCHES = { alarm: "M0 0l8 8M8 0l-8 8", warning: "M0 8l8-8", inconclusive: "M4 4h.8" };
const MAX_LABEL = 8;
const LETTER = 7.8; // the width of a bold one, at most

export function elevation(tower, line) {
  const direction = line?.direction ?? "x";
  const sensors = tower.channels.filter(
    (c) =>
      c.kind !== "temperature" &&
      (!line || c.direction === "z" || (c.line ?? c.direction) === line.name),
  );
  const levels = [...new Set(sensors.map((sensor) => sensor.height_m))].sort((a, b) => b - a);
  const layers = [...(line?.layers ?? [])].reverse();
  const ends = [
    ...levels,
    ...[...tower.segments, ...layers].flatMap((part) => [part.bottom_m, part.top_m]),
  ];
  const low = Math.min(...ends, ...(ends.length ? [] : [0]));
  const high = Math.max(...ends, low + 1);
  const segments = tower.segments.length
    ? tower.segments.map((segment) => ({ ...segment, width_m: segment[`width_${direction}_m`] }))
    : [{ bottom_m: low, top_m: high, width_m: (high - low) / 5 }];
  const widest = Math.max(...segments.map((segment) => segment.width_m));
  const scale = Math.min(TALLEST / (high - low), WIDEST / widest);
  const [sensorGap, layerGap] = [17, 34];
  const height =
    Math.max((high - low) * scale, levels.length * sensorGap, layers.length * layerGap) + 2 * TOP;
  const y = (metres) => height - TOP - (metres - low) * scale;
  const [left, right] = [MIDDLE - (widest * scale) / 2, MIDDLE + (widest * scale) / 2];

  const box = (name, width_m, bottom_m, top_m, more) =>
    top_m > bottom_m &&
    width_m > 0 &&
    svg(name, {
      x: MIDDLE - (width_m * scale) / 2,
      width: width_m * scale,
      y: y(top_m),
      height: (top_m - bottom_m) * scale,
      ...more,
    });
  const paint = (layer) =>
    segments.map((segment) => {
      const status = layer.status ?? "inconclusive";
      const span = [
        segment.width_m,
        Math.max(segment.bottom_m, layer.bottom_m),
        Math.min(segment.top_m, layer.top_m),
      ];
      return [
        box(`rect.layer.${status}`, ...span),
        status in HATCHES && box("rect", ...span, { fill: `url(#hatch-${status})` }),
      ];
    });

  const sensorYs = apart(levels.map(y), sensorGap, height - 8);
  const sensorMarks = levels.map((level, n) => {
    const names = sensors
      .filter((sensor) => sensor.height_m === level)
      .map((sensor) => sensor.name)
      .join(" ");
    return svg(
      "g",
      svg("title", `${names}, ${digits(level, 4)} m`),
      svg("path.leader", { d: `M${left - 14} ${sensorYs[n]}L${left} ${y(level)}H${right}` }),
      svg("circle.sensor", { cx: left, cy: y(level), r: 4.5 }),
      svg(
        "text.end",
        { x: left - 17, y: sensorYs[n] + 4 },
        svg("tspan.strong", shortened(names, MAX_LABEL)),
      ),
      svg("text.quiet", { x: 0, y: sensorYs[n] + 4 }, `${digits(level, 4)} m`),
    );
  });

  const layerYs = apart(
    layers.map((layer) => y((layer.bottom_m + layer.top_m) / 2)),
    layerGap,
    height - 20,
  );
  const layerLabels = layers.map((layer, n) => {
    const status = layer.status ?? "inconclusive";
    return svg(
      `g.${status}`,
      svg("path.leader", {
        d: `M${right} ${y((layer.bottom_m + layer.top_m) / 2)}L${right + 12} ${layerYs[n]}`,
      }),
      icon(status, { x: right + 14, y: layerYs[n] - 9, width: 18, height: 18 }),
      svg("text.strong.toned", { x: right + 37, y: layerYs[n] - 2 }, WORDS[status]),
      svg(
        "text.quiet",
        { x: right + 37, y: layerYs[n] + 13 },
        change(layer, line) ?? heights(layer),
      ),
    );
  });

  const described = layers
    .map((layer) => `${heights(layer)}: ${WORDS[layer.status ?? "inconclusive"]}`)
    .join("; ");
  const longest = Math.max(
    0,
    ...layers.map((layer) => WORDS[layer.status ?? "inconclusive"].length),
  );
  const drawing = svg(
    "svg.elevation",
    {
      viewBox: `0 0 ${Math.max(WIDTH, right + 37 + LETTER * longest)} ${height}`,
      role: "img",
      "aria-label": `${say("Elevation")}. ${described || say("No layer has a current verdict.")}`,
    },
    svg("defs", Object.entries(HATCHES).map(hatch)),
    segments.map((segment) =>
      box("rect.masonry", segment.width_m, segment.bottom_m, segment.top_m),
    ),
    layers.map(paint),
    segments.map(
      (segment) =>
        segment.wall_m &&
        box("rect.hollow", segment.width_m - 2 * segment.wall_m, segment.bottom_m, segment.top_m),
    ),
    segments.map((segment) =>
      box("rect.outline", segment.width_m, segment.bottom_m, segment.top_m),
    ),
    svg("path.ground", {
      d: `M${left - 10} ${y(low < 0 && high > 0 ? 0 : segments[0].bottom_m)}H${right + 30}`,
    }),
    sensorMarks,
    layerLabels,
  );
  const scaled = tower.segments.length
    ? say("To scale.")
    : say("Heights are to scale; the tower file gives no width.");
  return h(
    "figure",
    drawing,
    h(
      "figcaption",
      `${scaled} ${say("Dots are sensors.")}`,
      !layers.length && [" ", say("No layer has a current verdict.")],
    ),
  );
}

const hatch = ([status, d]) =>
  svg(
    `pattern.${status}`,
    { id: `hatch-${status}`, width: 8, height: 8, patternUnits: "userSpaceOnUse" },
    svg("path.hatch", { d }),
  );

function change(layer, line) {
  if (layer.rests_on === "demand") return isDamage(layer.status) ? say("from the sway") : null;
  const { read, worse } = MEASURES[layer.basis ?? line.basis];
  const [pct] = read(layer.judged_as ?? layer);
  return pct != null && isDamage(layer.status) ? worse(fixed(pct, 1)) : null;
}
