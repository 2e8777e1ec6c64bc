"use strict";
// The four panels, and the one selection that they share.

const stepAt = (scene, x) =>
  Math.max(
    scene.steps.findLastIndex((step) => step.x <= x),
    0,
  );

/** On a shoulder, the thinner step is the one that is checked. */
function weakerStepAt(scene, x) {
  const [left, right] = [stepAt(scene, x - 1e-6), stepAt(scene, x + 1e-6)];
  return scene.steps[left].d < scene.steps[right].d ? left : right;
}

class Viewer {
  scene = null;
  picked = null; // {step, at}
  onPick = () => {};
  onHalf = () => {};

  constructor() {
    const pickAt = (x) => this.pick({ step: stepAt(this.scene, x) });
    this.model = new Model(pickAt);
    this.sheet = new Sheet(pickAt);
    for (const id of ["colour", "loads", "ghosts", "diagram"]) byId(id).onchange = () => this.draw();
    byId("half").onchange = ({ target }) => {
      this.model.faceTheCut(target.checked);
      if (target.checked && !this.scene?.half) this.onHalf();
      else this.draw();
    };
    for (const button of document.querySelectorAll(".enlarge"))
      button.onclick = () => button.closest(".panel").classList.toggle("large");
    const resized = new ResizeObserver(() => requestAnimationFrame(() => this.draw()));
    for (const id of ["model", "diagrams"]) resized.observe(byId(id));
    document.addEventListener("keydown", (event) => event.key === "Escape" && this.picked && this.pick(null));
  }

  /** For another job altogether. */
  startOver() {
    this.model.view = { ...FIRST_VIEW };
    if (this.sheet.whole) this.sheet.frame(this.sheet.whole);
    this.pick(null);
    byId("findings").scrollTop = 0;
  }

  pick(picked, from = "viewer") {
    this.picked = picked && this.scene?.steps[picked.step] ? picked : null;
    this.onPick(this.picked, from);
    this.draw();
  }

  async draw() {
    if (!this.scene) return;
    const { scene, picked } = this;
    for (const button of byId("results").querySelectorAll("button")) {
      const place = button.place;
      button.classList.toggle(
        "picked",
        Boolean(picked && place && place.step === picked.step && [undefined, picked.at].includes(place.at)),
      );
    }
    this.sheet.show(scene, picked);
    await Promise.all([this.model.show(scene, picked), showDiagram(scene, picked)]);
  }

  async show(scene) {
    this.scene = scene;
    if (!scene.steps[this.picked?.step]) this.picked = null;
    document.title = scene.name || "shaftcad";
    Object.assign(byId("verdict"), { textContent: scene.verdict, className: scene.ok ? "" : "fails" });
    const button = (className, place, ...text) =>
      element("button", { className, place, onclick: () => this.pick(place) }, ...text);
    const placeAt = (at) => (at === null ? null : { step: weakerStepAt(scene, at), at });
    const weakest = [...scene.sections].sort((a, b) => a.s - b.s);
    morph(byId("results"), [
      ...scene.figures.map((line) => element("p", {}, line)),
      ...scene.findings.map((finding) =>
        button(
          `row ${finding.severity}`,
          placeAt(finding.at),
          element("b", {}, `${say(finding.severity)}: `),
          finding.text,
        ),
      ),
      element("h3", {}, say("steps")),
      ...scene.steps.map((step, index) =>
        button("chip", { step: index }, `${index + 1}. ⌀${spelt(step.d)}${step.fit ?? ""}`),
      ),
      element("h3", { hidden: !weakest.length }, say("sections")),
      ...weakest.map(({ name, at, s, causes }) =>
        button(
          `row ${s < scene.required ? "error" : ""}`,
          placeAt(at),
          `${name}. S = ${spelt(s)}; x = ${spelt(Math.round(10 * at) / 10)} ${say("mm")}; ${causes.join(", ")}`,
        ),
      ),
    ]);
    await this.draw();
    document.body.dataset.shown = Number(document.body.dataset.shown ?? 0) + 1;
  }
}

function showAlone({ lang, words, scene }) {
  speak(lang, words);
  new Viewer().show(scene);
}
