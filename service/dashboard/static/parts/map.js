// The towers on a map. It needs no internet: the coasts and borders come with the service.

import { tell } from "../actions.js";
import { empty, h, sized, slot } from "../dom.js";
import { icon, WORDS } from "../format.js";
import { say, several } from "../words.js";
import { colour } from "./chart.js";
import { shownStatus, toneOf } from "./verdict.js";

const VENDOR = new URL("../vendor/", import.meta.url);
const CELL_PX = 56;
const CLOSEST = { outlines: 11, tiles: 18 };
const FIRST_ZOOM = 7;
// Leaflet writes these as markup, which the page's policy otherwise forbids.
const LEAFLET_MARKUP = /^(|<svg\/>|[\d.]+ k?m)$/;

let leaflet;

function loadLeaflet() {
  globalThis.trustedTypes?.createPolicy("default", {
    createHTML: (text) => (LEAFLET_MARKUP.test(text) ? text : null),
  });
  return import("../vendor/leaflet.js");
}

/** Nothing of it is loaded until a tower has a place, and the list never waits for it. */
export function fleetMap() {
  const [frame, caption] = [
    h("div.map", { role: "region", "aria-label": say("Map of the towers") }),
    slot(h("figcaption")),
  ];
  const node = h("figure", { hidden: true }, frame, caption);
  let drawing, shown;
  return {
    node,
    close: () => drawing?.then((own) => own?.close()),
    async show(towers, tiles) {
      const placed = towers.filter((tower) => tower.latitude_deg != null);
      const key = JSON.stringify(
        placed.map((own) => [
          own.id,
          own.name,
          own.latitude_deg,
          own.longitude_deg,
          toneOf(own),
          own.status,
        ]),
      );
      const missing = towers.length - placed.length;
      node.hidden = !placed.length;
      caption.show([missing, tiles], () => [
        missing > 0 && [
          several(
            missing,
            "1 tower has no position in its tower file.",
            "{count} towers have no position in their tower files.",
          ),
          " ",
        ],
        h("span", { translate: "no" }, tiles?.credit ?? "Natural Earth"),
      ]);
      if (node.hidden || key === shown) return;
      shown = key;
      drawing ??= draw(frame, placed, tiles).catch(() =>
        frame.replaceChildren(empty(say("The map could not be loaded."))),
      );
      (await drawing)?.mark(placed);
    },
  };
}

const placeOf = (tower) => [tower.latitude_deg, tower.longitude_deg];

async function draw(frame, towers, tiles) {
  const L = await (leaflet ??= loadLeaflet());
  await new Promise((resolve) => sized(frame, () => void resolve()));
  const map = L.map(frame, {
    attributionControl: false,
    zoomControl: false,
    scrollWheelZoom: false,
    preferCanvas: true,
    zoomAnimation: false,
    minZoom: 1,
    maxZoom: tiles ? CLOSEST.tiles : CLOSEST.outlines,
  });
  map.fitBounds(towers.map(placeOf), { padding: [40, 40], maxZoom: FIRST_ZOOM });
  L.control.scale({ imperial: false }).addTo(map);
  frame.append(zoomButtons(L, map));
  if (tiles) L.tileLayer(tiles.url, { referrerPolicy: "origin" }).addTo(map);
  const markers = L.layerGroup().addTo(map);
  const redraw = () => {
    markers.clearLayers();
    for (const group of neighbours(map, towers)) markers.addLayer(marker(L, map, group));
  };
  map.on("moveend", redraw);
  let isClosed = false;
  outlines().then(
    (countries) => {
      const style = {
        color: colour("control"),
        weight: 0.7,
        fillColor: colour("card"),
        fillOpacity: 1,
      };
      if (isClosed) return;
      map.createPane("outlines").style.zIndex = 150; // under the tiles
      L.polygon(countries, {
        ...style,
        fillRule: "nonzero",
        pane: "outlines",
        interactive: false,
      }).addTo(map);
    },
    () => {},
  );
  return {
    mark(latest) {
      towers = latest;
      redraw();
    },
    close() {
      isClosed = true;
      map.remove();
    },
  };
}

function zoomButtons(L, map) {
  const step = (sign, label, by) =>
    h("button", { type: "button", "aria-label": label, onclick: () => map.zoomIn(by) }, sign);
  const node = h("div.zoom", step("+", say("Zoom in"), 1), step("−", say("Zoom out"), -1));
  L.DomEvent.disableClickPropagation(node);
  return node;
}

async function outlines() {
  const [{ feature }, response] = await Promise.all([
    import("../vendor/topojson-client.js"),
    fetch(new URL("countries-50m.json", VENDOR)),
  ]);
  const world = await response.json();
  return feature(world, world.objects.countries)
    .features.flatMap(({ geometry }) =>
      geometry.type === "Polygon" ? [geometry.coordinates] : geometry.coordinates,
    )
    .map((rings) => rings.map(unwrapped));
}

/** A ring that crosses the date line would otherwise draw a stripe around the world. */
function unwrapped(ring) {
  let last = ring[0][0];
  return ring.map(([longitude, latitude]) => {
    last = longitude + 360 * Math.round((last - longitude) / 360);
    return [latitude, last];
  });
}

/** Those in view, gathered around the most urgent of each neighbourhood. */
function neighbours(map, towers) {
  const [view, groups] = [map.getBounds().pad(0.1), []];
  for (const tower of towers.filter((own) => view.contains(placeOf(own)))) {
    const point = map.project(placeOf(tower));
    const near = groups.find((group) => group.point.distanceTo(point) < CELL_PX);
    if (near) near.towers.push(tower);
    else groups.push({ point, towers: [tower] });
  }
  return groups.map((group) => group.towers);
}

function marker(L, map, towers) {
  const [first] = towers;
  const told = (tower) => `${tower.name}: ${WORDS[shownStatus(tower)]}`;
  const others = towers.length > 1 ? `+${towers.length - 1}` : "";
  const pin = h(
    `a.pin.${toneOf(first)}`,
    {
      href: `#/towers/${first.id}`,
      title: told(first),
      "aria-label": `${told(first)} ${others}`.trim(),
      onclick: others ? open : null,
    },
    icon(shownStatus(first)),
    others && h("span", others),
  );

  function open(event) {
    event.preventDefault();
    const bounds = L.latLngBounds(towers.map(placeOf));
    if (map.getZoom() < map.getMaxZoom()) return map.fitBounds(bounds.pad(0.2), { animate: false });
    const line = (tower) => h("li", h("a", { href: `#/towers/${tower.id}` }, told(tower)));
    tell(say("Towers"), h("ul.notes", towers.map(line)));
  }

  return L.marker(placeOf(first), {
    icon: L.divIcon({ html: pin, className: "", iconSize: [28, 28] }),
    keyboard: false,
    zIndexOffset: -first.rank,
  });
}
