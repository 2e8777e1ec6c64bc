"use strict";
// The sheet, with pan and zoom.

const SVG = "http://www.w3.org/2000/svg";
// Across, up, and the zoom, by key.
const KEY_MOVES = {
  ArrowLeft: [-1, 0, 1],
  ArrowRight: [1, 0, 1],
  ArrowUp: [0, 1, 1],
  ArrowDown: [0, -1, 1],
  "+": [0, 0, 1.25],
  "=": [0, 0, 1.25],
  "-": [0, 0, 0.8],
};

class Sheet {
  constructor(onPick) {
    const node = (this.node = byId("sheet"));
    byId("sheet-reset").onclick = () => this.frame(this.whole);
    const onWheel = (event) => {
      event.preventDefault();
      if (this.svg) this.zoom(event.deltaY < 0 ? 1.25 : 0.8, this.pointAt(event));
    };
    node.addEventListener("wheel", onWheel, { passive: false });
    node.onkeydown = (event) => {
      const [across, up, zoom] = KEY_MOVES[event.key] ?? [];
      if (zoom === undefined || !this.svg) return;
      event.preventDefault();
      const [x, y, width, height] = this.box;
      this.zoom(zoom, { x: x + width / 2, y: y + height / 2 });
      this.shift((across * width) / 10, (-up * height) / 10);
    };
    node.onpointerdown = (start) => {
      if (!this.svg) return;
      const held = this.pointAt(start);
      node.setPointerCapture(start.pointerId);
      node.onpointermove = (event) => {
        const now = this.pointAt(event);
        this.shift(held.x - now.x, held.y - now.y);
      };
      node.onpointerup = node.onpointercancel = (event) => {
        node.onpointermove = null;
        const x = this.shaftAt(held);
        if (x !== null && Math.hypot(event.clientX - start.clientX, event.clientY - start.clientY) < 4) onPick(x);
      };
    };
  }

  pointAt(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(this.svg.getScreenCTM().inverse());
  }

  /** The shaft's x under a point of the sheet, or null beside the shaft. */
  shaftAt(point) {
    const { marks, axisY, scale } = this.scene.sheet,
      sorted = [...marks].sort((a, b) => a[1] - b[1]);
    const x = along(
      sorted.map((mark) => mark[1]),
      sorted.map((mark) => mark[0]),
      point.x,
    );
    const inside = Math.abs(point.y - axisY) <= (scale * this.scene.steps[stepAt(this.scene, x)].d) / 2;
    return inside && sorted[0][1] <= point.x && point.x <= sorted.at(-1)[1] ? x : null;
  }

  frame(box) {
    this.box = box;
    this.svg?.setAttribute("viewBox", box.join(" "));
  }

  shift(dx, dy) {
    this.frame([this.box[0] + dx, this.box[1] + dy, this.box[2], this.box[3]]);
  }

  zoom(factor, { x, y }) {
    const [left, top, width, height] = this.box,
      share = width / factor / this.whole[2];
    if (share > 0.02 && share < 2)
      this.frame([x + (left - x) / factor, y + (top - y) / factor, width / factor, height / factor]);
  }

  show(scene, picked) {
    if (scene.sheet.svg !== this.scene?.sheet.svg) {
      this.svg = new DOMParser().parseFromString(scene.sheet.svg, "image/svg+xml").documentElement;
      this.svg.querySelector("title")?.remove();
      const whole = this.svg.getAttribute("viewBox").split(" ").map(Number);
      this.node.replaceChildren(this.svg);
      this.frame(String(whole) === String(this.whole) ? this.box : whole);
      this.whole = whole;
    }
    this.scene = scene;
    this.svg.querySelectorAll(".picked").forEach((mark) => mark.remove());
    if (!picked) return;
    const step = scene.steps[picked.step];
    this.mark(step.x, step.x + step.length, step.d);
    if (picked.at !== undefined) this.mark(picked.at, picked.at, 1.35 * step.d);
  }

  mark(from, to, d) {
    const { marks, axisY, scale } = this.scene.sheet;
    const [a, b] = [from, to].map((x) =>
      along(
        marks.map((mark) => mark[0]),
        marks.map((mark) => mark[1]),
        x,
      ),
    );
    const box = {
      class: "picked",
      x: Math.min(a, b) - 0.4,
      y: axisY - (scale * d) / 2,
      width: Math.abs(b - a) + 0.8,
      height: scale * d,
    };
    const rectangle = this.svg.appendChild(document.createElementNS(SVG, "rect"));
    for (const [name, value] of Object.entries(box)) rectangle.setAttribute(name, value);
  }
}
