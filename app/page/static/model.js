"use strict";
// The solid in 3D. Plotly keeps its z upward, so our (x, y, z) is its (x, -z, y).

const S_COLOURS = [[0, "#c62828"], [0.2, "#e53935"], [0.2, "#fb8c00"], [0.4, "#f2d43d"], [0.65, "#6fbf73"], [1, "#9fb4c7"]];
const S_STEPS = 4; // the scale runs from half the required factor, doubling so many times
const LIGHT = { ambient: 0.55, diffuse: 0.6, specular: 0.15, roughness: 0.6, fresnel: 0.01, facenormalsepsilon: 0, vertexnormalsepsilon: 0 };
const FIRST_VIEW = { turn: -1.95, tilt: 0.5, zoom: 1 };

const thirds = (values, which) => values.filter((_, index) => index % 3 === which);
const coordinates = (points) => ({ x: thirds(points, 0), y: thirds(points, 2).map((z) => z && -z), z: thirds(points, 1) });

function surface(name, { points, triangles }, options) {
  const [i, j, k] = [0, 1, 2].map((which) => thirds(triangles, which));
  const lightposition = { x: -2e4, y: 1.5e5, z: -1e5 }; // in the screen's axes: above the viewer
  return { type: "mesh3d", name, ...coordinates(points), i, j, k, lighting: LIGHT, lightposition, hoverinfo: "skip", ...options };
}

function lines(name, points, color, width) {
  return { type: "scatter3d", name, mode: "lines", ...coordinates(points), line: { color, width }, hoverinfo: "skip" };
}

function steelTraces(scene, mesh, coloured) {
  const edges = lines("edges", edgeLines(mesh, scene.length / 2500), "#15191e", 2.5);
  const { x: xs, s } = scene.diagram;
  if (!coloured || !xs.length) return [surface("steel", mesh, { color: "#a9b4bf", hoverinfo: "none" }), edges];
  const planes = [...new Set([...Array.from({ length: 30 }, (_, n) => (scene.length * n) / 30), ...scene.sections.map((c) => c.at)])];
  const cut = sliced(mesh, planes.sort((a, b) => a - b));
  const level = (factor) => Math.min(Math.log2((2 * (factor ?? Infinity)) / scene.required), S_STEPS + 1);
  const levels = s.map(level), ticks = [1, 2, 3, 4];
  const colorbar = {
    title: { text: "S" }, thickness: 9, len: 0.85, x: 0.92, outlinewidth: 0,
    tickvals: ticks, ticktext: ticks.map((tick) => spelt(scene.required * 2 ** (tick - 1))),
  };
  const intensity = thirds(cut.points, 0).map((x) => along(xs, levels, x));
  return [surface("steel", cut, { intensity, cmin: 0, cmax: S_STEPS + 1, colorscale: S_COLOURS, colorbar, hoverinfo: "none" }), edges];
}

/** Each force by its three parts, pointing at the shaft's surface or along it. */
function arrowTraces(name, scene, loads, color) {
  const size = Math.max(0.09 * scene.length, 0.45 * Math.max(...scene.steps.map((step) => step.d)));
  const profile = [[0, 0], [0, size / 30], [0.68 * size, size / 30], [0.68 * size, size / 10], [size, 0]];
  const meshes = [], tails = [], text = [];
  for (const { at, force } of loads) {
    const r = scene.steps[stepAt(scene, at)].d / 2;
    force.forEach((part, axis) => {
      if (Math.abs(part) < 0.5) return;
      const way = [0, 1, 2].map((other) => (other === axis ? Math.sign(part) : 0));
      // Arrows stand on the top and the front, where they can be seen.
      const out = part > 0 ? r : r + size;
      const start = axis ? [at, axis === 1 ? out : 0, axis === 2 ? out : 0] : [at, r + size / 6, 0];
      meshes.push(turned(profile, start, way, 10));
      tails.push(...(axis ? [at, axis === 1 ? r + 1.2 * size : 0, axis === 2 ? r + 1.4 * size : 0] : [at + 0.6 * size * way[0], start[1] + size / 3, 0]));
      text.push(String(Math.round(Math.abs(part))));
    });
  }
  const labels = { type: "scatter3d", name: `${name} values`, mode: "text", ...coordinates(tails), text, textposition: "middle center", textfont: { color, size: 11 }, hoverinfo: "skip" };
  return meshes.length ? [surface(name, joined(meshes), { color }), labels] : [];
}

function ghostTraces(scene) {
  const rims = [], rings = scene.ghosts.map(({ at, width, inner, outer }) => {
    const [left, right] = [at - width / 2, at + width / 2];
    for (const x of [left, right]) {
      for (let n = 0; n <= 48; n++) rims.push(x, (outer / 2) * Math.cos((n * Math.PI) / 24), (outer / 2) * Math.sin((n * Math.PI) / 24));
      rims.push(null, null, null);
    }
    return turned([[left, inner / 2], [left, outer / 2], [right, outer / 2], [right, inner / 2]], undefined, undefined, 48);
  });
  return rings.length ? [surface("ghosts", joined(rings), { color: "#7f9cc0", opacity: 0.09 }), lines("ghost rims", rims, "#9db1ca", 1.5)] : [];
}

function pickedTraces(scene, picked) {
  const step = scene.steps[picked.step], r = step.d / 2 + scene.length / 300;
  const traces = [surface("picked", turned([[step.x, r], [step.x + step.length, r]]), { color: "#7b3fe4", opacity: 0.55 })];
  if (picked.at !== undefined) traces.push(surface("place", turned([[picked.at, r], [picked.at, 1.35 * r]]), { color: "#4b1ba5" }));
  return traces;
}

class Model {
  constructor(onPick) {
    this.node = byId("model");
    this.view = { ...FIRST_VIEW };
    this.onPick = onPick;
    this.works = Boolean(document.createElement("canvas").getContext("webgl"));
    byId("model-reset").onclick = () => this.look(FIRST_VIEW);
    this.node.onkeydown = (event) => {
      const [turn, tilt, zoom] = KEY_MOVES[event.key] ?? [];
      if (zoom === undefined) return;
      event.preventDefault();
      const now = this.view;
      this.look({ turn: now.turn - turn * 0.2, tilt: Math.max(-1.5, Math.min(1.5, now.tilt + tilt * 0.2)), zoom: now.zoom * zoom });
    };
  }

  look(view) {
    this.view = { ...view };
    if (this.node.data) Plotly.relayout(this.node, { scene: this.sceneLayout() });
  }

  /** The box is a cube about the shaft's middle, and its drawn size is what zooms an orthographic view. */
  sceneLayout() {
    const { length, steps } = this.scene, { turn, tilt, zoom } = this.view;
    const across = Math.max(...steps.map((step) => step.d)), half = Math.max(length, ...this.scene.ghosts.map((g) => g.outer), 3 * across);
    const wide = this.node.clientWidth / Math.max(this.node.clientHeight, 1);
    this.fitted = 2 * half * Math.min((1.45 * wide) / length, 1.8 / (1.6 * across + 0.3 * length));
    const size = this.fitted * zoom, axis = (middle) => ({ visible: false, showspikes: false, range: [middle - half, middle + half] });
    const far = 1 + size, eye = { x: far * Math.cos(turn) * Math.cos(tilt), y: far * Math.sin(turn) * Math.cos(tilt), z: far * Math.sin(tilt) };
    return {
      xaxis: axis(length / 2), yaxis: axis(0), zaxis: axis(0), dragmode: "turntable",
      aspectmode: "manual", aspectratio: { x: size, y: size, z: size },
      camera: { eye, center: { x: 0, y: 0, z: 0 }, up: { x: 0, y: 0, z: 1 }, projection: { type: "orthographic" } },
    };
  }

  listen() {
    let pressed = [0, 0], hovered = null;
    this.node.on("plotly_hover", ({ points }) => (hovered = points[0].x));
    this.node.on("plotly_unhover", () => (hovered = null));
    this.node.addEventListener("pointerdown", (event) => (pressed = [event.clientX, event.clientY]));
    this.node.addEventListener("pointerup", (event) => {
      if (hovered !== null && Math.hypot(event.clientX - pressed[0], event.clientY - pressed[1]) < 4) this.onPick(hovered);
    });
    this.node.on("plotly_relayout", (moved) => {
      const eye = moved["scene.camera"]?.eye, size = moved["scene.aspectratio"]?.x;
      if (eye) Object.assign(this.view, { turn: Math.atan2(eye.y, eye.x), tilt: Math.atan2(eye.z, Math.hypot(eye.x, eye.y)) });
      if (size) this.view.zoom = size / this.fitted;
    });
  }

  async show(scene, picked) {
    if (!this.works) return this.node.replaceChildren(element("p", {}, say("noGraphics")));
    const first = !this.node.data, mesh = (byId("half").checked && scene.half) || scene.whole, coloured = byId("colour").checked;
    if (mesh !== this.mesh || coloured !== this.coloured) this.steel = steelTraces(scene, mesh, coloured);
    Object.assign(this, { scene, mesh, coloured });
    const traces = [...this.steel];
    if (byId("loads").checked) traces.push(...arrowTraces("loads", scene, scene.loads, "#b3261e"), ...arrowTraces("supports", scene, scene.supports, "#1d5fb4"));
    if (byId("ghosts").checked) traces.push(...ghostTraces(scene));
    if (picked) traces.push(...pickedTraces(scene, picked));
    const { clientWidth: width, clientHeight: height } = this.node;
    if (!width) return;
    const layout = { width, height, margin: { l: 0, r: 0, t: 0, b: 0 }, showlegend: false, scene: this.sceneLayout() };
    await Plotly.react(this.node, traces, layout, { displayModeBar: false });
    if (first) this.listen();
  }
}
