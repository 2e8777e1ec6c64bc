"use strict";
// Joins the toolbar, the forms, the viewer and the job file.

const POLL_EVERY = 1000; // ms

class Editor {
  session = new Session();
  viewer = new Viewer();
  form = new Form(
    (change, reshapes) => this.change(change, reshapes),
    (picked) => this.viewer.pick(picked, "form"),
  );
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
    setInterval(() => this.poll(), POLL_EVERY);
  }

  listen() {
    const menu = (id, act) => {
      const select = byId(id),
        fire = () => select.value && (act(select.value), (select.value = ""));
      // Arrow keys change a closed list at every press, so from the keyboard it takes Enter.
      let byArrow = false;
      select.addEventListener("keydown", (event) => {
        if (event.key === "Enter" && select.value) {
          event.preventDefault();
          fire();
        }
        byArrow = true;
        setTimeout(() => (byArrow = false));
      });
      select.onkeyup = select.onpointerdown = () => (byArrow = false);
      select.onblur = () => (select.value = "");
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
      const act = { KeyS: () => this.save(), KeyZ: () => this.step(!event.shiftKey), KeyY: () => this.step(false) }[
        event.code
      ];
      if (!act || !(event.ctrlKey || event.metaKey)) return;
      event.preventDefault();
      act();
    });
    addEventListener(
      "beforeunload",
      (event) => (this.session.dirty || this.form.typing || this.offline) && event.preventDefault(),
    );
  }

  async translate(lang) {
    const setup = await call("setup", undefined, { lang });
    speak(lang, setup.words);
    byId("language").value = lang;
    const fill = (id, options) =>
      byId(id).replaceChildren(
        ...[["", say(id)], ...options].map(([value, text]) => element("option", { value }, text)),
      );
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
    if (!(error instanceof Refusal)) throw error;
    if (error.status === NO_ANSWER) this.offline = true;
    else this.showProblems(error.problems);
    this.showStatus();
  }

  showProblems(problems, stale = false) {
    const rows = problems.map(({ place, short, text }) => {
      const where = this.form.wayTo(place);
      return element(
        "button",
        { className: "row error", onclick: () => this.form.reveal(place) },
        where ? `${where}: ${short}` : text,
      );
    });
    morph(byId("problems"), [...(stale ? [element("p", {}, element("b", {}, say("stale")))] : []), ...rows]);
    if (problems.length) byId("findings").scrollTop = 0;
    this.form.blame(problems);
  }

  showStatus(working = false) {
    const { session } = this;
    byId("status").textContent = working && !this.offline ? say("working") : this.notice;
    byId("summary").textContent = session.job.summary?.join(" ") ?? "";
    byId("name").textContent = [this.disk.name, session.dirty && say("unsaved")].filter(Boolean).join(" · ");
    byId("undo").ariaDisabled = !session.past.length; // a disabled button would drop the focus
    byId("redo").ariaDisabled = !session.future.length;
    byId("conflict").hidden = !this.disk.theirs;
    byId("offline").hidden = !this.offline;
  }

  async answered(answer) {
    if (answer instanceof Error) {
      if (answer.status === 422) this.showProblems(answer.problems, Boolean(this.viewer.scene));
      else this.refused(answer);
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
      const job = await this.patiently(() => call("edit", { text: this.session.job.text, change }));
      this.session.take(job, reshapes ? null : idOf(change.place));
      this.notice = "";
      this.changed(false);
      if (reshapes) this.form.follow(change);
    });
  }

  /** An edit made while the server is away waits for it. */
  async patiently(ask) {
    for (;;) {
      try {
        const answer = await ask();
        this.offline = false;
        return answer;
      } catch (error) {
        if (error.status !== NO_ANSWER) throw error;
        this.refused(error);
        await new Promise((resolve) => setTimeout(resolve, POLL_EVERY));
      }
    }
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
      this.notice = this.session.dirty ? say("replaced") : "";
      this.viewer.startOver();
      this.form.startOver();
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
      this.notice = "";
      byId("findings").scrollTop = 0;
      this.changed();
    });
  }

  download(name) {
    const fetchFile = async () => {
      this.showStatus(true);
      const { text } = this.session.job;
      const blob = name === "job.toml" ? new Blob([text]) : await call(`file/${name}`, { text, chosen: this.chosen });
      const link = element("a", { href: URL.createObjectURL(blob), download: name });
      link.click();
      setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
      if (name === "job.toml" && !this.disk.name) this.session.savedText = text;
      this.showStatus();
    };
    // The job's own text needs no server, so it does not queue behind what waits for one.
    return this.offline && name === "job.toml" ? fetchFile() : this.attempt(fetchFile);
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
    const wasOffline = this.offline;
    try {
      await this.session.inTurn(() => this.readDisk());
      if (wasOffline) {
        this.offline = false;
        this.changed(false);
      }
    } catch (error) {
      if (error.status === NO_ANSWER) this.refused(error);
      else byId("status").textContent = error.problems?.[0].text ?? "";
    }
    this.polling = false;
  }

  async readDisk() {
    const found = await call("job", undefined, { stamp: this.disk.theirs?.stamp ?? this.disk.stamp });
    this.disk.name = found.name;
    if (!found.stamp && this.disk.stamp) {
      // The file is gone, so the page holds the only copy.
      Object.assign(this.disk, { stamp: "", theirs: null });
      this.session.savedText = "";
      this.showStatus();
    }
    if (!found.job) return;
    this.disk.theirs = found;
    if ((this.session.dirty && found.job.text !== this.session.job.text) || this.form.typing) this.showStatus();
    else this.settleNow(true);
  }

  settle(takeDisk) {
    return this.attempt(() => this.disk.theirs && this.settleNow(takeDisk));
  }

  /** Either way the other version goes into the history, so that Undo reaches it. */
  settleNow(takeDisk) {
    const { job, stamp } = this.disk.theirs,
      mine = this.session.job;
    this.notice = takeDisk && this.disk.stamp ? say("reloaded") : "";
    Object.assign(this.disk, { stamp, theirs: null });
    this.session.savedText = job.text;
    this.session.take(job);
    if (!takeDisk) this.session.take(mine);
    this.changed();
  }
}

new Editor().start();
