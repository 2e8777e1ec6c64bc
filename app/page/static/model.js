"use strict";
// The solid in 3D. Plotly keeps its z upward, so our (x, y, z) is its (x, -z, y).

const S_COLOURS = [
  [0, "#c62828"],
  [0.2, "#e53935"],
  [0.2, "#fb8c00"],
  [0.4, "#f2d43d"],
  [0.65, "#6fbf73"],
  [1, "#9fb4c7"],
];
const S_STEPS = 4; // the scale runs from half the required factor, doubling so many times
const LIGHT = {
  ambient: 0.55,
  diffuse: 0.6,
  specular: 0.15,
  roughness: 0.6,
  fresnel: 0.01,
  facenormalsepsilon: 0,
  vertexnormalsepsilon: 0,
};
const FIRST_VIEW = { turn: -1.85, tilt: 0.42, zoom: 1, centre: { x: 0, y: 0, z: 0 } };
const CUT_TILT = 0.95;

function thirds(values, which) {
  const found = [];
  for (let index = which; index < values.length; index += 3) found.push(values[index]);
  return found;
}

const coordinates = (points) => ({
  x: thirds(points, 0),
  y: thirds(points, 2).map((z) => z && -z),
  z: thirds(points, 1),
});

function surface(name, { points, triangles }, options) {
  const [i, j, k] = [0, 1, 2].map((which) => thirds(triangles, which));
  const lightposition = { x: -2e4, y: 1.5e5, z: -1e5 }; // in the screen's axes: above the viewer
  return {
    type: "mesh3d",
    name,
    uid: name,
    ...coordinates(points),
    i,
    j,
    k,
    lighting: LIGHT,
    lightposition,
    hoverinfo: "skip",
    ...options,
  };
}

function lines(name, points, color, width) {
  return {
    type: "scatter3d",
    name,
    uid: name,
    mode: "lines",
    ...coordinates(points),
    line: { color, width },
    hoverinfo: "skip",
  };
}

function steelTraces(scene, mesh, coloured) {
  const edges = lines("edges", edgeLines(mesh, scene.length / 2500), "#15191e", 2);
  const hatch =
    mesh === scene.half
      ? [lines("hatch", hatchLines(mesh, scene.keywaysUp ? 2 : 1, scene.length / 60), "#39424c", 1)]
      : [];
  const { x: xs, s } = scene.diagram;
  // Under a name of its own, or Plotly would go on colouring it.
  if (!coloured || !xs.length) return [surface("plain", mesh, { color: "#b4bec8" }), edges, ...hatch];
  const planes = [
    ...new Set([...Array.from({ length: 30 }, (_, n) => (scene.length * n) / 30), ...scene.sections.map((c) => c.at)]),
  ];
  const cut = sliced(
    mesh,
    planes.sort((a, b) => a - b),
  );
  const level = (factor) => Math.min(Math.log2((2 * (factor ?? Infinity)) / scene.required), S_STEPS + 1);
  const levels = s.map(level),
    ticks = [1, 2, 3, 4];
  const colorbar = {
    title: { text: "S" },
    thickness: 9,
    len: 0.85,
    x: 1,
    xanchor: "right",
    xpad: 4,
    tickfont: { size: 11 },
    outlinewidth: 0,
    tickvals: ticks,
    ticktext: ticks.map((tick) => spelt(scene.required * 2 ** (tick - 1))),
  };
  const intensity = thirds(cut.points, 0).map((x) => along(xs, levels, x));
  return [
    surface("steel", cut, { intensity, cmin: 0, cmax: S_STEPS + 1, colorscale: S_COLOURS, colorbar }),
    edges,
    ...hatch,
  ];
}

/** Each force by its three parts, pointing at the shaft's surface or along it. */
function arrowsOf(name, scene, loads, color) {
  const size = Math.max(0.09 * scene.length, 0.45 * Math.max(...scene.steps.map((step) => step.d)));
  const profile = [
    [0, 0],
    [0, size / 30],
    [0.68 * size, size / 30],
    [0.68 * size, size / 10],
    [size, 0],
  ];
  const meshes = [],
    labels = [];
  for (const { at, force } of loads) {
    const r = scene.steps[stepAt(scene, at)].d / 2;
    force.forEach((part, axis) => {
      if (Math.abs(part) < 0.5) return;
      const way = [0, 1, 2].map((other) => (other === axis ? Math.sign(part) : 0));
      // Arrows stand on the top and the front, where they can be seen.
      const out = part > 0 ? r : r + size;
      const start = axis ? [at, axis === 1 ? out : 0, axis === 2 ? out : 0] : [at, r + size / 6, 0];
      meshes.push(turned(profile, start, way, 10));
      const [x, y, z] = axis
        ? [at, axis === 1 ? r + size : 0, axis === 2 ? r + size : 0]
        : [at + 0.5 * size * way[0], start[1], 0];
      labels.push({
        x,
        y: -z,
        z: y,
        text: `${Math.round(Math.abs(part))} ${say("N")}`,
        yanchor: axis === 2 ? "top" : "bottom",
        showarrow: false,
        yshift: axis ? 0 : 4,
        font: { color, size: 11 },
        bgcolor: "#ffffffcc",
        borderpad: 0,
      });
    });
  }
  return { traces: meshes.length ? [surface(name, joined(meshes), { color })] : [], labels };
}

function ghostTraces(scene) {
  const rims = [],
    rings = scene.ghosts.map(({ at, width, inner, outer }) => {
      const [left, right] = [at - width / 2, at + width / 2];
      rims.push(...circle(left, outer / 2), ...circle(right, outer / 2));
      return turned(
        [
          [left, inner / 2],
          [left, outer / 2],
          [right, outer / 2],
          [right, inner / 2],
        ],
        undefined,
        undefined,
        48,
      );
    });
  return rings.length
    ? [surface("ghosts", joined(rings), { color: "#7f9cc0", opacity: 0.09 }), lines("rims", rims, "#9db1ca", 1)]
    : [];
}

function pickedTraces(scene, picked) {
  const step = scene.steps[picked.step],
    r = step.d / 2 + scene.length / 300;
  const traces = [
    surface(
      "picked",
      turned([
        [step.x, r],
        [step.x + step.length, r],
      ]),
      { color: "#7b3fe4", opacity: 0.4 },
    ),
  ];
  traces.push(lines("bounds", [...circle(step.x, r), ...circle(step.x + step.length, r)], "#5b21c9", 3));
  if (picked.at !== undefined)
    traces.push(
      surface(
        "place",
        turned([
          [picked.at, r],
          [picked.at, 1.35 * r],
        ]),
        { color: "#4b1ba5" },
      ),
    );
  return traces;
}

class Model {
  constructor(onPick) {
    this.node = byId("model");
    this.view = { ...FIRST_VIEW };
    this.onPick = onPick;
    const graphics = document.createElement("canvas").getContext("webgl");
    const about = graphics?.getExtension("WEBGL_debug_renderer_info");
    this.works = Boolean(graphics);
    // Twice the pixels make the edges crisp, which costs little unless the processor does the drawing.
    const slow =
      about && /swiftshader|llvmpipe|basic render/i.test(graphics.getParameter(about.UNMASKED_RENDERER_WEBGL));
    this.fineness = Math.max(slow ? 1 : 2, devicePixelRatio);
    byId("model-reset").onclick = () => this.look(FIRST_VIEW);
    this.node.onkeydown = (event) => {
      const [turn, tilt, zoom] = KEY_MOVES[event.key] ?? [];
      if (zoom === undefined) return;
      event.preventDefault();
      this.move(-0.2 * turn, 0.2 * tilt, zoom);
    };
  }

  move(turn, tilt, zoom) {
    const now = this.view,
      within = (low, value, high) => Math.max(low, Math.min(high, value));
    const factor = within(0.2, now.zoom * zoom, 20) / now.zoom,
      { x, y, z } = now.centre;
    const centre = { x: x * factor, y: y * factor, z: z * factor };
    this.look({ turn: now.turn + turn, tilt: within(-1.5, now.tilt + tilt, 1.5), zoom: now.zoom * factor, centre });
  }

  look(view) {
    this.view = { ...view };
    cancelAnimationFrame(this.frame); // a wheel gives many events to a frame
    if (this.node.data)
      this.frame = requestAnimationFrame(() =>
        Plotly.relayout(this.node, { scene: this.sceneLayout() }).then(() => this.tune()),
      );
  }

  /** The box is a cube about the shaft's middle, and its drawn size is what zooms an orthographic view. */
  sceneLayout() {
    const { length, steps } = this.scene,
      { turn, tilt, zoom, centre } = this.view;
    const across = Math.max(...steps.map((step) => step.d)),
      half = Math.max(length, ...this.scene.ghosts.map((g) => g.outer), 3 * across);
    const { clientWidth: width, clientHeight: height } = this.node;
    // The panel is 2 units high. The colour bar takes some of the width, and the arrows some of the height.
    const wide = (2 * Math.max(width - 130, 0.6 * width)) / Math.max(height, 1);
    this.fitted = 2 * half * Math.min(wide / (length + 0.25 * across), 1.9 / (1.25 * across + 0.27 * length));
    this.unitsPerMm = this.fitted / (2 * half);
    const size = this.fitted * zoom,
      axis = (middle) => ({ visible: false, showspikes: false, range: [middle - half, middle + half] });
    const far = 1 + size,
      flat = far * Math.cos(tilt);
    const eye = {
      x: centre.x + flat * Math.cos(turn),
      y: centre.y + flat * Math.sin(turn),
      z: centre.z + far * Math.sin(tilt),
    };
    return {
      xaxis: axis(length / 2),
      yaxis: axis(0),
      zaxis: axis(0),
      dragmode: "turntable",
      hovermode: false,
      annotations: this.labels,
      aspectmode: "manual",
      aspectratio: { x: size, y: size, z: size },
      camera: { eye, center: { ...centre }, up: { x: 0, y: 0, z: 1 }, projection: { type: "orthographic" } },
    };
  }

  /** The x at which the line of sight through the pointer enters the shaft, or null. Ghosts do not stop it. */
  shaftAt({ clientX, clientY }) {
    const { turn, tilt, zoom, centre } = this.view,
      { length, steps } = this.scene;
    const box = this.node.getBoundingClientRect(),
      units = this.unitsPerMm * zoom,
      mmPerPixel = 2 / box.height / units;
    const across = (clientX - box.left - box.width / 2) * mmPerPixel,
      above = (box.top + box.height / 2 - clientY) * mmPerPixel;
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    const toEye = [cos * Math.cos(tilt), sin * Math.cos(tilt), Math.sin(tilt)];
    const right = [-sin, cos, 0],
      up = [-cos * Math.sin(tilt), -sin * Math.sin(tilt), Math.cos(tilt)];
    const through = [centre.x, centre.y, centre.z].map((at, n) => at / units + across * right[n] + above * up[n]);
    const reach = length + Math.hypot(...through) + Math.max(...steps.map((step) => step.d));
    for (let depth = reach; depth > -reach; depth -= reach / 2000) {
      const [fromMiddle, y, z] = through.map((at, n) => at + depth * toEye[n]),
        x = fromMiddle + length / 2;
      if (0 <= x && x <= length && Math.hypot(y, z) <= steps[stepAt(this.scene, x)].d / 2) return x;
    }
    return null;
  }

  /** What Plotly has no option for. The page works without it, should Plotly's insides change. */
  tune() {
    const plot = this.node._fullLayout?.scene?._scene?.glplot;
    if (!plot?.camera) return;
    plot.zFar = 2 * (1 + this.fitted * this.view.zoom); // with its own long range, close surfaces flicker
    plot.camera.rotateSpeed = 0.5;
    // It would draw each frame again and wait to read it back, to find what is under the pointer.
    for (const object of plot.objects ?? []) object.drawPick = null;
    if (plot.gl) plot.gl.readPixels = () => {};
  }

  /** A cut that faces up is seen from higher up, unless the user has turned the model. */
  faceTheCut(half) {
    const [from, to] = half ? [FIRST_VIEW.tilt, CUT_TILT] : [CUT_TILT, FIRST_VIEW.tilt];
    if (this.scene && !this.scene.keywaysUp && Math.abs(this.view.tilt - from) < 0.01) this.view.tilt = to;
  }

  listen() {
    let pressed = [0, 0];
    this.node.addEventListener("pointerdown", (event) => {
      pressed = [event.clientX, event.clientY];
      this.node.focus({ focusVisible: false });
    });
    this.node.addEventListener("pointerup", (event) => {
      const x = Math.hypot(event.clientX - pressed[0], event.clientY - pressed[1]) < 4 ? this.shaftAt(event) : null;
      if (x !== null) setTimeout(() => this.onPick(x)); // after Plotly has finished with the click
    });
    // The wheel and the keys share one zoom and its limits.
    const onWheel = (event) => {
      event.preventDefault();
      event.stopPropagation();
      this.move(0, 0, event.deltaY < 0 ? 1.15 : 1 / 1.15);
    };
    this.node.addEventListener("wheel", onWheel, { capture: true, passive: false });
    const turnedTo = ({ "scene.camera": camera }) => {
      if (!camera) return;
      const [x, y, z] = ["x", "y", "z"].map((axis) => camera.eye[axis] - camera.center[axis]);
      Object.assign(this.view, {
        turn: Math.atan2(y, x),
        tilt: Math.atan2(z, Math.hypot(x, y)),
        centre: { ...camera.center },
      });
    };
    this.node.on("plotly_relayout", turnedTo);
    this.node.on("plotly_relayouting", turnedTo);
  }

  async show(scene, picked) {
    if (!this.works) return this.node.replaceChildren(element("p", {}, say("noGraphics")));
    if (!this.node.clientWidth) return;
    const first = !this.node.data,
      mesh = (byId("half").checked && scene.half) || scene.whole,
      coloured = byId("colour").checked;
    if (mesh !== this.mesh || coloured !== this.coloured) this.steel = steelTraces(scene, mesh, coloured);
    Object.assign(this, { scene, mesh, coloured });
    const traces = [...this.steel];
    const arrows = byId("loads").checked
      ? [arrowsOf("loads", scene, scene.loads, "#b3261e"), arrowsOf("supports", scene, scene.supports, "#1d5fb4")]
      : [];
    traces.push(...arrows.flatMap((each) => each.traces));
    this.labels = arrows.flatMap((each) => each.labels);
    if (byId("ghosts").checked) traces.push(...ghostTraces(scene));
    if (picked) traces.push(...pickedTraces(scene, picked));
    const { clientWidth: width, clientHeight: height } = this.node;
    const layout = { width, height, margin: { l: 0, r: 0, t: 0, b: 0 }, showlegend: false, scene: this.sceneLayout() };
    await Plotly.react(this.node, traces, layout, { displayModeBar: false, plotGlPixelRatio: this.fineness });
    if (first) this.listen();
    this.tune();
  }
}
