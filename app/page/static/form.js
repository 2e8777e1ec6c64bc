"use strict";
// The forms, made from the server's description of a job. A place is the way to a key, such as ["step", 1, "d"].

const TYPING_PAUSE = 500; // ms after the last key, unless Enter or Tab comes first
const FIRST_OPEN = ["duty", "material", "mount", "step"];

const idOf = (place) => place.join(".");
const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** Spells out the short forms: "woodruff", true and false. */
function asTable(value) {
  if (isTable(value)) return value;
  return typeof value === "string" ? { kind: value } : value === false ? { kind: "none" } : {};
}

const asList = (value) => (Array.isArray(value) ? value : value === undefined ? [] : [value]);

class Form {
  opened = new Set(FIRST_OPEN);
  problems = [];
  tables = null;
  scene = null;
  picked = null;
  tucked = new Map(); // the keys under each open "More", which stay there when they are filled in

  constructor(onChange, onPick) {
    Object.assign(this, { node: byId("form"), onChange, onPick });
    // A mistake that appears between a press and its release would move the button from under the pointer.
    this.node.addEventListener("pointerdown", ({ target }) => (this.pressed = target.matches("button, summary")));
    for (const name of ["pointerup", "pointercancel"]) {
      addEventListener(name, () => {
        if (this.pressed) setTimeout(() => this.draw());
        this.pressed = false;
      });
    }
  }

  startOver() {
    this.opened = new Set(FIRST_OPEN);
    this.node.scrollTop = 0;
  }

  /** What the user has typed but not yet sent, if anything. */
  get typing() {
    const field = document.activeElement;
    return field?.sent !== undefined && field.value !== field.sent ? field : null;
  }

  async send(field) {
    if (this.drawing || field.value === field.sent) return;
    clearTimeout(this.timer);
    field.sent = field.value;
    field.waiting = (field.waiting ?? 0) + 1;
    await this.onChange({ place: field.place, value: field.value.trim() || null });
    field.waiting -= 1;
  }

  /** What is being typed stays as it is. After a `reset` the field with the focus shows the job's value again. */
  draw(reset = false) {
    if (!this.shape || this.pressed) return;
    const active = this.node.contains(document.activeElement) ? document.activeElement : null;
    const parts = Object.entries(this.shape.tables).map(
      ([name, slot]) => this.tables && this.part(slot, [name], this.tables[name], name),
    );
    const known = new Set([...Object.keys(this.shape.tables), "format"]);
    const unreadable = !this.tables && element("p", { className: "hint" }, say("unreadable"));
    const fresh = element("div", {}, ...parts, ...this.strangers(this.tables ?? {}, known, []), unreadable);
    this.mark(fresh);
    this.drawing = true;
    morph(this.node, [...fresh.children], (field, { sent }) => {
      if (sent === undefined || field.waiting) return;
      if (field.tagName === "INPUT" && (field.value !== field.sent || (field === active && !reset))) return;
      if (field.value !== sent) field.value = sent;
      field.sent = sent;
    });
    this.drawing = false;
    if (active && active !== document.activeElement)
      (byId(active.id) ?? byId(`group.${active.id.replace(/^[a-z]+\./, "")}`))?.focus();
  }

  /** After a row is added, moved or removed, the open groups and the focus follow their rows. */
  follow({ action, place, value }) {
    const index = place.at(-1),
      isRow = typeof index === "number",
      list = idOf(place.slice(0, -1));
    const moved = (n) => {
      if (action === "swap") return { [index]: index + 1, [index + 1]: index }[n] ?? n;
      if (action === "insert") return n + (n >= index);
      return n === index ? null : n - (n > index);
    };
    const renamed = (id) => {
      if (!isRow || !id.startsWith(`${list}.`)) return id;
      const [row, ...rest] = id.slice(list.length + 1).split("."),
        now = moved(Number(row));
      return now === null ? list : idOf([list, now, ...rest]);
    };
    const pressedUp = document.activeElement.id.startsWith("up.");
    this.opened = new Set([...this.opened].map(renamed));
    this.tucked.clear();
    if (value) this.opened.add(idOf(place));
    if (isRow && list === "step" && this.picked) {
      const step = moved(this.picked.step);
      this.onPick(step === null ? null : { step });
    }
    this.draw(true);
    const row = action === "swap" ? idOf([list, index + !pressedUp]) : value ? idOf(place) : list;
    const again =
      action === "swap" && byId(`${pressedUp ? "up" : "down"}.${idOf([list, index + (pressedUp ? -1 : 1)])}`);
    (again || byId(`group.${row}`))?.focus();
  }

  /** Each mistake goes to its field, or to the nearest group around it. */
  mark(root) {
    for (const { place, short } of this.problems) {
      const homes = place.map((_, n) =>
        root.querySelector(`[data-place="${CSS.escape(idOf(place.slice(0, place.length - n)))}"]`),
      );
      const home = homes.find(Boolean),
        mistake = element("div", { className: "mistake" }, short[0].toUpperCase() + short.slice(1));
      if (home?.tagName === "DETAILS") home.firstChild.after(mistake);
      else home?.append(mistake);
      home?.querySelector(":scope > input, :scope > select")?.setAttribute("aria-invalid", "true");
    }
  }

  /** A place by the form's own labels, such as "Steps 2, Diameter". */
  wayTo(place) {
    let slot = { keys: this.shape.tables };
    const labels = place.map((part) => {
      slot = typeof part === "number" ? slot?.item : slot?.keys[part];
      return typeof part === "number" ? ` ${part + 1}` : `, ${slot?.label ?? part}`;
    });
    return this.tables ? labels.join("").slice(2) : "";
  }

  /** New mistakes open their groups, which then stay open while the mistakes are mended. */
  blame(problems) {
    this.problems = problems.filter(({ place }) => place.length);
    for (const { place } of this.problems) this.open(place);
    this.draw();
  }

  open(place) {
    place.forEach((_, n) => this.opened.add(idOf(place.slice(0, n + 1))));
  }

  reveal(place) {
    this.open(place);
    this.draw();
    this.node.querySelector(`[data-place="${CSS.escape(idOf(place))}"]`)?.scrollIntoView({ block: "nearest" });
    if (byId(idOf(place))?.sent !== undefined) byId(idOf(place)).focus();
  }

  group(place, title, contents, className = "") {
    const id = idOf(place),
      open = this.opened.has(id);
    const summary = element("summary", { id: `group.${id}` }, title);
    const details = element("details", { open, className }, summary, ...(open ? contents() : []));
    details.dataset.place = id;
    summary.onclick = (event) => {
      event.preventDefault();
      this.opened[open ? "delete" : "add"](id);
      if (place[0] === "step" && place.length === 2) this.onPick(open ? null : { step: place[1] });
      this.draw();
    };
    return details;
  }

  button(word, change, text = say(word)) {
    return element(
      "button",
      {
        id: `${word}.${idOf(change.place)}`,
        title: say(word),
        ariaLabel: say(word),
        onclick: () => this.onChange(change, true),
      },
      text,
    );
  }

  part(slot, place, value, name, owner = {}) {
    if (slot.item?.kind === "table") return this.list(slot, place, asList(value), name);
    if (slot.kind !== "table") return this.field(slot, place, value, name, owner);
    if (slot.optional && value === undefined) {
      const add = this.button("add", { place, value: this.shape.fresh[name] ?? {} });
      const row = element("div", { className: "field" }, element("span", {}, slot.label), add);
      row.dataset.place = idOf(place);
      return row;
    }
    const remove = slot.optional && element("div", { className: "actions" }, this.button("remove", { place }));
    return this.group(place, slot.label, () => [...this.fields(slot, place, asTable(value), name), remove]);
  }

  list(slot, place, rows, name) {
    const fresh = (index) => ({
      action: "insert",
      place: [...place, index],
      value: this.freshRow(name, rows[index - 1]),
    });
    const entry = (row, index) => {
      const here = [...place, index],
        values = asTable(row);
      const actions = element(
        "div",
        { className: "actions" },
        index > 0 && this.button("up", { action: "swap", place: [...place, index - 1] }, "↑"),
        index < rows.length - 1 && this.button("down", { action: "swap", place: here }, "↓"),
        index < rows.length - 1 && this.button("add", fresh(index + 1), "+"),
        this.button("remove", { place: here }),
      );
      const picked = idOf(here) === `step.${this.picked?.step}`;
      return this.group(
        here,
        this.title(slot.item, values, index),
        () => [...this.fields(slot.item, here, values, name), actions],
        picked ? "picked" : "",
      );
    };
    const hint = name === "step" && !rows.length && element("p", { className: "hint" }, say("noSteps"));
    return this.group(place, slot.label, () => [
      ...rows.map(entry),
      hint,
      element("div", { className: "actions" }, this.button("add", fresh(rows.length))),
    ]);
  }

  /** A new step is as thick as the one before it, and a new mount or load is on the shaft. */
  freshRow(name, before) {
    const row = { ...this.shape.fresh[name] };
    if (name === "step" && typeof before?.d === "number") row.d = before.d;
    if (this.tables.step?.length && this.scene && (name === "mount" || "at" in row))
      row.at = Math.round(this.scene.length / 2);
    return row;
  }

  title(slot, values, index) {
    const key = slot.keys.role ? "role" : "kind",
      chosen = values[key] ?? slot.keys[key]?.default;
    const name = slot.keys[key]?.choices.find(([choice]) => choice === chosen)?.[1];
    const sizes = [values.d && `⌀${spelt(values.d)}`, values.length && spelt(values.length)]
      .filter(Boolean)
      .join(" × ");
    const parts = [name, values.designation, sizes, values.at !== undefined && `x = ${spelt(values.at)}`];
    return `${index + 1}. ${parts.filter(Boolean).join(", ")}`;
  }

  fields(slot, place, values, name) {
    const keys = Object.keys(slot.keys),
      { first } = this.shape;
    const usual = first[`${name}.${values.role ?? values.kind}`] ?? first[name] ?? keys;
    const id = idOf([...place, "more"]),
      tucked = (this.opened.has(id) && this.tucked.get(id)) || [];
    const given = (key) => key in values || document.activeElement.id === idOf([...place, key]);
    const shown = [...usual, ...keys.filter((key) => given(key) && !usual.includes(key) && !tucked.includes(key))];
    const suits = (key) => this.shape.only?.[`${name}.${key}`]?.includes(values.role ?? values.kind) ?? true;
    const rest = keys.filter((key) => !shown.includes(key) && (suits(key) || key in values));
    this.tucked.set(id, rest);
    const part = (key) => this.part(slot.keys[key], [...place, key], values[key], key, { name, role: values.role });
    const more = rest.length > 0 && this.group([...place, "more"], say("more"), () => rest.map(part), "more");
    return [...shown.map(part), ...this.strangers(values, new Set(keys), place), more];
  }

  /** Keys that a job cannot have; they can only be removed. */
  strangers(values, known, place) {
    return Object.keys(values)
      .filter((key) => !known.has(key))
      .map((key) => {
        const row = element(
          "div",
          { className: "field" },
          element("span", {}, key),
          this.button("remove", { place: [...place, key] }),
        );
        row.dataset.place = idOf([...place, key]);
        return row;
      });
  }

  /** What the rules have supplied for a key that the job leaves out. */
  supplied(place) {
    const root = { step: this.scene?.steps, mount: this.scene?.mounts };
    const value = place.reduce((found, key) => found?.[key], root);
    return typeof value === "number" ? Number(value.toPrecision(5)) : typeof value === "string" ? value : null;
  }

  field(slot, place, value, name, owner) {
    const id = idOf(place),
      usual = this.supplied(place) ?? slot.default;
    const text = (shown) =>
      Array.isArray(shown) ? shown.map(spelt).join("; ") : isTable(shown) ? JSON.stringify(shown) : spelt(shown);
    const choices =
      slot.kind === "flag"
        ? [
            [true, say("yes")],
            [false, say("no")],
          ]
        : slot.choices;
    let field, list;
    if (choices.length) {
      const label = choices.find(([choice]) => choice === usual)?.[1];
      const odd = value !== undefined && !choices.some(([choice]) => choice === value) ? [[value, String(value)]] : [];
      const options = [["", `(${label ?? say("auto")})`], ...choices, ...odd];
      field = element(
        "select",
        { id },
        ...options.map(([choice, shown]) => element("option", { value: choice }, shown)),
      );
      field.value = String(value ?? "");
    } else {
      field = element("input", {
        id,
        value: text(value),
        placeholder: text(usual),
        autocomplete: "off",
        spellcheck: false,
      });
      field.oninput = () => {
        clearTimeout(this.timer);
        // An emptied field is most likely about to be filled again.
        if (field.value.trim()) this.timer = setTimeout(() => this.send(field), TYPING_PAUSE);
      };
      const standard = this.shape.standard[`${owner.role}.${name}`] ?? this.shape.standard[`${owner.name}.${name}`];
      if (standard) {
        list = element(
          "datalist",
          { id: `list.${id}` },
          ...standard.map((option) => element("option", { value: spelt(option) })),
        );
        field.setAttribute("list", list.id);
      }
    }
    Object.assign(field, { place, sent: field.value, onchange: () => this.send(field) });
    field.onblur = field.onchange;
    field.addEventListener("keydown", (event) => event.key === "Enter" && this.send(field));
    const row = element(
      "div",
      { className: "field" },
      element("label", { htmlFor: id }, slot.label + (slot.unit ? `,\u00a0${slot.unit}` : "")),
      field,
      list,
    );
    row.dataset.place = id;
    return row;
  }
}
