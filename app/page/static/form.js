"use strict";
// The forms, made from the server's description of a job. A place is the way to a key, such as ["step", 1, "d"].

const idOf = (place) => place.join(".");
const isTable = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** Spells out the short forms: "woodruff", true and false. */
function asTable(value) {
  if (isTable(value)) return value;
  return typeof value === "string" ? { kind: value } : value === false ? { kind: "none" } : {};
}

const asList = (value) => (Array.isArray(value) ? value : value === undefined ? [] : [value]);

class Form {
  opened = new Set(["duty", "material", "mount", "step"]);
  problems = [];
  tables = null;
  scene = null;
  picked = null;

  constructor(onChange, onPick) {
    Object.assign(this, { node: byId("form"), onChange, onPick });
  }

  /** What the user has typed but not yet sent, if anything. */
  get typing() {
    const field = document.activeElement;
    return field?.place && field.value !== field.sent ? field : null;
  }

  send(field) {
    clearTimeout(this.timer);
    if (field.value === field.sent) return;
    field.sent = field.value;
    this.onChange({ place: field.place, value: field.value.trim() || null });
  }

  /** Draws everything anew. The field that has the focus stays as it is unless `reset`, so typing is never disturbed. */
  draw(reset = false) {
    if (!this.shape) return;
    const active = this.node.contains(document.activeElement) ? document.activeElement : null;
    const { scrollTop } = this.node, { selectionStart, selectionEnd } = active ?? {};
    this.drawing = true;
    const parts = Object.entries(this.shape.tables).map(([name, slot]) => this.tables && this.part(slot, [name], this.tables[name], name));
    const known = new Set([...Object.keys(this.shape.tables), "format"]);
    const fresh = element("div", {}, ...parts, ...this.strangers(this.tables ?? {}, known, []), !this.tables && element("p", {}, say("unreadable")));
    this.mark(fresh);
    const twin = active?.id && fresh.querySelector(`[id="${CSS.escape(active.id)}"]`);
    const keeps = twin && !reset && active.tagName === "INPUT";
    if (keeps) Object.assign(twin, { value: active.value, sent: active.sent });
    this.node.replaceChildren(...fresh.children);
    this.node.scrollTop = scrollTop;
    if (twin) twin.focus({ preventScroll: true });
    if (keeps) twin.setSelectionRange(selectionStart, selectionEnd);
    if (keeps && twin.value !== twin.sent) twin.oninput();
    this.drawing = false;
  }

  /** Each mistake goes to its field, or to the nearest group around it. */
  mark(root) {
    for (const { place, short } of this.problems) {
      const homes = place.map((_, n) => root.querySelector(`[data-place="${CSS.escape(idOf(place.slice(0, place.length - n)))}"]`));
      const home = homes.find(Boolean), mistake = element("div", { className: "mistake" }, short[0].toUpperCase() + short.slice(1));
      if (home?.tagName === "DETAILS") home.firstChild.after(mistake);
      else home?.append(mistake);
      home?.querySelector(":scope > input, :scope > select")?.setAttribute("aria-invalid", "true");
    }
  }

  reveal(place) {
    place.forEach((_, n) => this.opened.add(idOf(place.slice(0, n + 1))));
    this.draw();
    this.node.querySelector(`[data-place="${CSS.escape(idOf(place))}"]`)?.scrollIntoView({ block: "nearest" });
  }

  group(place, title, contents, className = "") {
    const id = idOf(place), open = this.opened.has(id) || this.problems.some((problem) => `${idOf(problem.place)}.`.startsWith(`${id}.`));
    const summary = element("summary", { id: `group.${id}` }, title);
    const details = element("details", { open, className }, summary, ...(open ? contents() : []));
    details.dataset.place = id;
    summary.onclick = (event) => {
      event.preventDefault();
      this.opened[open ? "delete" : "add"](id);
      if (place[0] === "step" && place.length === 2) this.onPick(open ? null : { step: place[1] });
      summary.focus();
      this.draw();
    };
    return details;
  }

  button(word, change, text = say(word)) {
    return element("button", { id: `${word}.${idOf(change.place)}`, title: say(word), ariaLabel: say(word), onclick: () => this.onChange(change, true) }, text);
  }

  part(slot, place, value, name, owner = {}) {
    if (slot.item?.kind === "table") return this.list(slot, place, asList(value), name);
    if (slot.kind !== "table") return this.field(slot, place, value, name, owner);
    if (slot.optional && value === undefined) {
      const add = this.button("add", { place, value: this.shape.fresh[name] ?? {} });
      add.addEventListener("click", () => this.opened.add(idOf(place)));
      return element("div", { className: "field" }, element("span", {}, slot.label), add);
    }
    const remove = slot.optional && element("div", { className: "actions" }, this.button("remove", { place }));
    return this.group(place, slot.label, () => [...this.fields(slot, place, asTable(value), name), remove]);
  }

  list(slot, place, rows, name) {
    const fresh = (index) => ({ action: "insert", place: [...place, index], value: this.shape.fresh[name] ?? {} });
    const entry = (row, index) => {
      const here = [...place, index], values = asTable(row);
      const actions = element("div", { className: "actions" },
        index > 0 && this.button("up", { action: "swap", place: [...place, index - 1] }, "↑"),
        index < rows.length - 1 && this.button("down", { action: "swap", place: here }, "↓"),
        index < rows.length - 1 && this.button("add", fresh(index + 1), "+"),
        this.button("remove", { place: here }));
      const picked = idOf(here) === `step.${this.picked?.step}`;
      return this.group(here, this.title(slot.item, values, index), () => [...this.fields(slot.item, here, values, name), actions], picked ? "picked" : "");
    };
    const hint = name === "step" && !rows.length && element("p", { className: "hint" }, say("noSteps"));
    return this.group(place, slot.label, () => [...rows.map(entry), hint, element("div", { className: "actions" }, this.button("add", fresh(rows.length)))]);
  }

  title(slot, values, index) {
    const key = slot.keys.role ? "role" : "kind", chosen = values[key] ?? slot.keys[key]?.default;
    const name = slot.keys[key]?.choices.find(([choice]) => choice === chosen)?.[1];
    const sizes = [values.d && `⌀${spelt(values.d)}`, values.length && spelt(values.length)].filter(Boolean).join(" × ");
    const parts = [name, values.designation, sizes, values.at !== undefined && `x = ${spelt(values.at)}`];
    return `${index + 1}. ${parts.filter(Boolean).join(", ")}`;
  }

  fields(slot, place, values, name) {
    const keys = Object.keys(slot.keys), { first } = this.shape;
    const usual = first[`${name}.${values.role ?? values.kind}`] ?? first[name] ?? keys;
    const shown = [...usual, ...keys.filter((key) => key in values && !usual.includes(key))], rest = keys.filter((key) => !shown.includes(key));
    const part = (key) => this.part(slot.keys[key], [...place, key], values[key], key, { name, role: values.role });
    const more = rest.length > 0 && this.group([...place, "more"], say("more"), () => rest.map(part), "more");
    return [...shown.map(part), ...this.strangers(values, new Set(keys), place), more];
  }

  /** Keys that a job cannot have; they can only be removed. */
  strangers(values, known, place) {
    return Object.keys(values).filter((key) => !known.has(key)).map((key) => {
      const row = element("div", { className: "field" }, element("span", {}, key), this.button("remove", { place: [...place, key] }));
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
    const id = idOf(place), usual = this.supplied(place) ?? slot.default;
    const text = (shown) => (Array.isArray(shown) ? shown.map(spelt).join("; ") : spelt(shown));
    const choices = slot.kind === "flag" ? [[true, say("yes")], [false, say("no")]] : slot.choices;
    let field, list;
    if (choices.length) {
      const label = choices.find(([choice]) => choice === usual)?.[1];
      const odd = value !== undefined && !choices.some(([choice]) => choice === value) ? [[value, String(value)]] : [];
      const options = [["", `(${label ?? say("auto")})`], ...choices, ...odd];
      field = element("select", { id }, ...options.map(([choice, shown]) => element("option", { value: choice }, shown)));
      field.value = String(value ?? "");
    } else {
      field = element("input", { id, value: text(value), placeholder: text(usual), autocomplete: "off", spellcheck: false });
      field.oninput = () => {
        clearTimeout(this.timer);
        this.timer = setTimeout(() => this.send(field), 700);
      };
      const standard = this.shape.standard[`${owner.role}.${name}`] ?? this.shape.standard[`${owner.name}.${name}`];
      if (standard) {
        list = element("datalist", { id: `list.${id}` }, ...standard.map((option) => element("option", { value: spelt(option) })));
        field.setAttribute("list", list.id);
      }
    }
    Object.assign(field, { place, sent: field.value, onchange: () => this.drawing || this.send(field) });
    field.onblur = field.onchange;
    field.onkeydown = (event) => event.key === "Enter" && this.send(field);
    const row = element("div", { className: "field" }, element("label", { htmlFor: id }, slot.label + (slot.unit ? `, ${slot.unit}` : "")), field, list);
    row.dataset.place = id;
    return row;
  }
}
