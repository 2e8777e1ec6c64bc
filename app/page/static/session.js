"use strict";
// The job being edited: its text, its history, and the calls to the server.

const NO_ANSWER = 0; // in place of an HTTP status

class Refusal extends Error {
  constructor(status, problems) {
    super(`HTTP ${status}`);
    Object.assign(this, { status, problems });
  }
}

/** GET without a body, else POST. The server's refusals are thrown. */
async function call(path, body, query = {}) {
  const options = body && { method: "POST", body: body instanceof Blob ? body : JSON.stringify(body) };
  const address = `/api/${path}?${new URLSearchParams({ lang: speech.lang, ...query })}`;
  const response = await fetch(address, options).catch(() => {
    throw new Refusal(NO_ANSWER, [{ place: [], text: say("offline") }]);
  });
  if (response.status === 422) throw new Refusal(422, (await response.json()).problems);
  if (!response.ok)
    throw new Refusal(response.status, [{ place: [], text: `${response.status} ${response.statusText}` }]);
  return path.startsWith("file/") ? response.blob() : response.json();
}

class Session {
  job = { text: "", tables: {} };
  savedText = "";
  past = [];
  future = [];
  lastPlace = null;
  queue = Promise.resolve();

  get dirty() {
    return this.job.text !== this.savedText;
  }

  /** Whatever changes the text runs in turn, each on what the last one left. */
  inTurn(work) {
    const done = this.queue.then(work);
    this.queue = done.catch(() => {});
    return done;
  }

  /** Typing on in one field is one step for Undo. */
  take({ text, tables, summary }, place = null) {
    if (text !== this.job.text) {
      if (this.job.text && (!place || place !== this.lastPlace)) this.past.push(this.job);
      this.future = [];
      this.lastPlace = place;
    }
    this.job = { text, tables, summary };
  }

  step(back) {
    const [from, to] = back ? [this.past, this.future] : [this.future, this.past];
    if (!from.length) return;
    to.push(this.job);
    this.job = from.pop();
    this.lastPlace = null;
  }
}

/** Keeps one request out at a time. An answer to a question that has since changed is dropped, and asked again. */
class Latest {
  constructor(question, ask, onAnswer) {
    Object.assign(this, { question, ask, onAnswer, busy: false });
  }

  async refresh() {
    if (this.busy) return;
    this.busy = true;
    try {
      for (let asked = null; asked !== JSON.stringify(this.question());) {
        asked = JSON.stringify(this.question());
        const answer = await this.ask(JSON.parse(asked)).catch((error) => error);
        if (asked === JSON.stringify(this.question())) await this.onAnswer(answer);
      }
    } finally {
      this.busy = false;
    }
  }
}
