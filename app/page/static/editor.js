"use strict";
// Joins the toolbar, the forms, the viewer and the job file.

const POLL_EVERY = 1000; // ms

class Editor {
  session = new Session();
  viewer = new Viewer();
  form = new Form((change, reshapes) => this.change(change, reshapes), (picked) => this.viewer.pick(picked, "form"));
  disk = { name: null, stamp: "", theirs: null };
  chosen = Boolean(byId("toolbar").dataset.chosen);
  notice = "";
  picture = new Latest(
    () => ({ text: this.session.job.text, half: byId("half").checked, chosen: this.chosen, lang: speech.lang }),
    (question) => call("view", question),
    (answer) => this.answered(answer),
  );

  async start() {
    this.listen();
    const browsers = navigator.language.startsWith("ru") ? "ru" : document.documentElement.lang;
    await this.translate(byId("toolbar").dataset.chosen || browsers);
    await this.poll();
    if (!this.disk.stamp) await this.replace(() => call("template/output"), true);
    if (this.disk.name) setInterval(() => this.poll(), POLL_EVERY);
  }

  listen() {
    const menu = (id, act) => {
      const select = byId(id), fire = () => select.value && (act(select.value), (select.value = ""));
      // Arrow keys change a closed list at every press, so from the keyboard it takes Enter.
      let byArrow = false;
      select.onkeydown = (event) => (event.key === "Enter" ? fire() : (byArrow = true));
      select.onkeyup = select.onpointerdown = () => (byArrow = false);
      select.onchange = () => byArrow || fire();
    };
    menu("template", (name) => this.replace(() => call(`template/${name}`)));
    menu("download", (name) => this.download(name));
    byId("open").onclick = () => byId("file").click();
    byId("file").onchange = async ({ target }) => {
      const [file] = target.files;
      if (file) await this.replace(() => call("open", file));
      target.value = "";
    };
    byId("save").onclick = () => this.save();
    byId("undo").onclick = () => this.step(true);
    byId("redo").onclick = () => this.step(false);
    byId("design").onclick = () => this.design(false);
    byId("optimise").onclick = () => this.design(true);
    byId("take-disk").onclick = () => this.settle(true);
    byId("keep-mine").onclick = () => this.settle(false);
    byId("language").onchange = async ({ target }) => {
      this.chosen = true;
      await this.attempt(() => this.translate(target.value));
      this.changed();
    };
    this.viewer.onHalf = () => this.picture.refresh();
    this.viewer.onPick = (picked, from) => {
      this.form.picked = picked;
      if (picked && from !== "form") this.form.reveal(["step", picked.step]);
      else this.form.draw();
    };
    document.addEventListener("keydown", (event) => {
      const act = { KeyS: () => this.save(), KeyZ: () => this.step(!event.shiftKey), KeyY: () => this.step(false) }[event.code];
      if (!act || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      act();
    });
    addEventListener("beforeunload", (event) => (this.session.dirty || this.form.typing) && event.preventDefault());
  }

  async translate(lang) {
    const setup = await call("setup", undefined, { lang });
    speak(lang, setup.words);
    byId("language").value = lang;
    const fill = (id, options) => byId(id).replaceChildren(...[["", say(id)], ...options].map(([value, text]) => element("option", { value }, text)));
    fill("template", Object.entries(setup.templates));
    fill("download", [["shaft.zip", say("allFiles")], ...[...setup.files, "job.toml"].map((name) => [name, name])]);
    this.form.shape = setup.form;
    this.notice = "";
  }

  /** Runs `work` in its turn, after anything half typed, and shows whatever refuses it. */
  attempt(work) {
    if (this.form.typing) this.form.send(this.form.typing);
    return this.session.inTurn(work).catch((error) => this.refused(error));
  }

  refused(error) {
    if (!(error instanceof Refusal || error instanceof TypeError)) throw error;
    this.showProblems(error.problems ?? [{ place: [], text: say("offline") }]);
    this.showStatus();
  }

  showProblems(problems, stale = false) {
    const rows = problems.map(({ place, text }) => element("button", { className: "row error", onclick: () => this.form.reveal(place) }, text));
    byId("problems").replaceChildren(...(stale ? [element("p", {}, element("b", {}, say("stale")))] : []), ...rows);
    if (problems.length) byId("findings").scrollTop = 0;
    this.form.problems = problems.filter(({ place }) => place.length);
    this.form.draw();
  }

  showStatus(working = false) {
    const { session } = this;
    byId("status").textContent = working ? say("working") : this.notice;
    byId("name").textContent = [this.disk.name, session.dirty && say("unsaved")].filter(Boolean).join(" · ");
    byId("undo").disabled = !session.past.length;
    byId("redo").disabled = !session.future.length;
    byId("conflict").hidden = !this.disk.theirs;
  }

  async answered(answer) {
    if (answer instanceof Error) {
      this.showProblems(answer.problems ?? [{ place: [], text: say("offline") }], Boolean(answer.status === 422 && this.viewer.scene));
    } else {
      this.form.scene = answer;
      this.showProblems([]);
      await this.viewer.show(answer);
    }
    this.showStatus();
  }

  changed(reset = true) {
    this.form.tables = this.session.job.tables;
    this.showStatus(true);
    this.picture.refresh();
    this.form.draw(reset);
  }

  change(change, reshapes) {
    return this.attempt(async () => {
      this.session.take(await call("edit", { text: this.session.job.text, change }), reshapes ? null : idOf(change.place));
      this.notice = "";
      this.changed(Boolean(reshapes));
    });
  }

  step(back) {
    return this.attempt(() => {
      this.session.step(back);
      this.notice = "";
      this.changed();
    });
  }

  replace(fetchJob, asSaved = false) {
    return this.attempt(async () => {
      this.showStatus(true);
      const job = await fetchJob();
      this.notice = [this.session.dirty && say("replaced"), ...(job.summary ?? [])].filter(Boolean).join(" ");
      this.session.take(job);
      if (asSaved || !this.disk.name) this.session.savedText = job.summary ? "" : job.text;
      this.changed();
    });
  }

  design(optimise) {
    return this.attempt(async () => {
      this.showStatus(true);
      const job = await call("design", { text: this.session.job.text, optimise });
      this.session.take(job);
      this.notice = job.summary.join(" ");
      this.changed();
    });
  }

  download(name) {
    return this.attempt(async () => {
      this.showStatus(true);
      const { text } = this.session.job;
      const blob = name === "job.toml" ? new Blob([text]) : await call(`file/${name}`, { text, chosen: this.chosen });
      const link = element("a", { href: URL.createObjectURL(blob), download: name });
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
      if (name === "job.toml" && !this.disk.name) this.session.savedText = text;
      this.showStatus();
    });
  }

  save() {
    if (!this.disk.name) return this.download("job.toml");
    return this.attempt(async () => {
      const { text } = this.session.job;
      try {
        this.disk.stamp = (await call("save", { text, stamp: this.disk.stamp })).stamp;
      } catch (error) {
        if (error.status === 409) return this.readDisk();
        throw error;
      }
      this.session.savedText = text;
      this.notice = say("saved");
      this.showStatus();
    });
  }

  /** Does not use `attempt`, which would cut the user's typing short. */
  async poll() {
    if (this.polling) return;
    this.polling = true;
    await this.session.inTurn(() => this.readDisk()).catch((error) => (byId("status").textContent = error.problems?.[0].text ?? say("offline")));
    this.polling = false;
  }

  async readDisk() {
    const found = await call("job", undefined, { stamp: this.disk.theirs?.stamp ?? this.disk.stamp });
    this.disk.name = found.name;
    if (!found.job) return;
    this.disk.theirs = found;
    if (this.session.dirty || this.form.typing) this.showStatus();
    else this.settleNow(true);
  }

  settle(takeDisk) {
    return this.attempt(() => this.disk.theirs && this.settleNow(takeDisk));
  }

  /** Either way the other version goes into the history, so that Undo reaches it. */
  settleNow(takeDisk) {
    const { job, stamp } = this.disk.theirs, mine = this.session.job;
    this.notice = takeDisk && this.disk.stamp ? say("reloaded") : "";
    Object.assign(this.disk, { stamp, theirs: null });
    this.session.savedText = job.text;
    this.session.take(job);
    if (!takeDisk) this.session.take(mine);
    this.changed();
  }
}

new Editor().start();
