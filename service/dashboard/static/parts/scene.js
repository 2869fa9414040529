// Draws a solid model with three.js. The model's z is up.

import { h, sized } from "../dom.js";
import * as THREE from "../vendor/three.js";
import { say } from "../words.js";
import { colour } from "./chart.js";

const STONE = "#cbbfa8";
const SWAY = 0.06; // of the model's size
const PERIOD_MS = 2000;
const FRAME_MS = 40;
const TURN_RAD = 0.15;
const CREASE_DEG = 25;

export function createScene(frame, { points_m, triangles }) {
  const renderer = new THREE.WebGLRenderer({ antialias: true, alpha: true });
  const rest = Float32Array.from(points_m.flat());
  const geometry = new THREE.BufferGeometry().setIndex(triangles.flat());
  geometry.setAttribute("position", new THREE.BufferAttribute(rest.slice(), 3));
  const box = new THREE.Box3().setFromArray(rest);
  const [centre, size] = [box.getCenter(new THREE.Vector3()), box.getSize(new THREE.Vector3())];

  const material = new THREE.MeshLambertMaterial({
    color: STONE,
    flatShading: true,
    side: THREE.DoubleSide,
  });
  const body = Object.assign(new THREE.Mesh(geometry, material), { frustumCulled: false });
  const creases = new THREE.LineSegments(
    new THREE.EdgesGeometry(geometry, CREASE_DEG),
    new THREE.LineBasicMaterial({ color: colour("quiet") }),
  );
  const marks = new THREE.Group();
  const camera = new THREE.PerspectiveCamera(30, 1, size.length() / 100, 20 * size.length());
  camera.up.set(0, 0, 1);
  camera.position.set(1.7, 1.15, 0.75).multiplyScalar(size.length()).add(centre);
  const lamp = new THREE.DirectionalLight("white", 1.9);
  lamp.position.set(1, 0.25, 0.8);
  const scene = new THREE.Scene().add(
    body,
    creases,
    marks,
    lamp,
    new THREE.AmbientLight("white", 1.2),
  );

  const canvas = Object.assign(renderer.domElement, {
    tabIndex: 0,
    role: "img",
    ariaLabel: say("3D model"),
  });
  const controls = new THREE.OrbitControls(camera, canvas);
  Object.assign(controls, {
    enablePan: false,
    minDistance: size.length() / 4,
    maxDistance: 6 * size.length(),
  });
  controls.target.copy(centre);
  controls.update();
  canvas.style.touchAction = "pan-y"; // or a phone could not scroll past it
  canvas.addEventListener("keydown", (event) => {
    const turn = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[
      event.key
    ];
    if (!turn) return;
    event.preventDefault();
    controls.rotateLeft(TURN_RAD * turn[0]);
    controls.rotateUp(TURN_RAD * turn[1]);
  });

  const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  let [motion, shown, timer] = [null, null, null];
  function render() {
    const swing = isCalm ? 1 : Math.sin((2 * Math.PI * performance.now()) / PERIOD_MS);
    const { position } = geometry.attributes;
    const reach = SWAY * size.length() * swing;
    position.set(motion ? rest.map((at, n) => at + reach * motion[n]) : rest).needsUpdate = true;
    renderer.render(scene, camera);
  }
  controls.addEventListener("change", render);
  frame.replaceChildren(
    sized(h("div", canvas), (width) => {
      renderer.setPixelRatio(devicePixelRatio);
      renderer.setSize(width, frame.clientHeight);
      camera.aspect = width / frame.clientHeight;
      camera.updateProjectionMatrix();
      render();
    }),
  );

  return {
    show(mode, suspects, tower) {
      const key = JSON.stringify([mode?.frequency_hz, mode?.direction, suspects, tower.channels]);
      if (key === shown) return;
      [shown, motion] = [key, mode?.motion.flat()];
      marks
        .clear()
        .add(...axes(box), ...suspects.flatMap((own) => framed(own, box)), ...sensors(tower, box));
      clearInterval(timer);
      if (motion && !isCalm) timer = setInterval(() => document.hidden || render(), FRAME_MS);
      render();
    },
    close() {
      clearInterval(timer);
      controls.dispose();
      renderer.dispose();
      renderer.forceContextLoss();
    },
  };
}

function framed({ bottom_m, top_m, status }, box) {
  const [size, centre] = [box.getSize(new THREE.Vector3()), box.getCenter(new THREE.Vector3())];
  const shape = new THREE.BoxGeometry(1.12 * size.x, 1.12 * size.y, top_m - bottom_m);
  shape.translate(centre.x, centre.y, (bottom_m + top_m) / 2);
  const color = colour(status);
  return [
    new THREE.Mesh(
      shape,
      new THREE.MeshBasicMaterial({ color, transparent: true, opacity: 0.3, depthWrite: false }),
    ),
    new THREE.LineSegments(new THREE.EdgesGeometry(shape), new THREE.LineBasicMaterial({ color })),
  ];
}

/** One with no place in plan is drawn on the face that it measures across. */
function sensors(tower, box) {
  const [centre, radius] = [box.getCenter(new THREE.Vector3()), (box.max.z - box.min.z) / 90];
  const material = new THREE.MeshBasicMaterial({
    color: colour("accent"),
    depthTest: false,
    transparent: true,
  });
  return tower.channels
    .filter((channel) => channel.kind !== "temperature")
    .map(({ direction, x_m, y_m, height_m }) => {
      const [x, y] = direction === "y" ? [centre.x, box.max.y] : [box.max.x, centre.y];
      return new THREE.Mesh(
        new THREE.SphereGeometry(radius).translate(x_m ?? x, y_m ?? y, height_m),
        material,
      );
    });
}

/** Named arrows along x and y, on the ground. */
function axes(box) {
  const length = (box.max.z - box.min.z) / 6;
  const centre = box.getCenter(new THREE.Vector3()).setZ(box.min.z);
  return [
    ["x", new THREE.Vector3(1, 0, 0)],
    ["y", new THREE.Vector3(0, 1, 0)],
  ].flatMap(([name, direction]) => {
    const start = centre.clone().setComponent(name === "x" ? 0 : 1, box.max[name]);
    const label = lettered(name);
    label.position.copy(start).addScaledVector(direction, 1.2 * length);
    label.scale.setScalar(length / 3);
    return [new THREE.ArrowHelper(direction, start, length, colour("ink")), label];
  });
}

function lettered(text) {
  const canvas = h("canvas", { width: 64, height: 64 });
  const pen = Object.assign(canvas.getContext("2d"), {
    font: "56px system-ui, sans-serif",
    fillStyle: colour("ink"),
    textAlign: "center",
  });
  pen.fillText(text, 32, 46);
  return new THREE.Sprite(new THREE.SpriteMaterial({ map: new THREE.CanvasTexture(canvas) }));
}
