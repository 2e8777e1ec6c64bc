"use strict";
// Words, numbers and elements. Text always goes in as text, never as markup.

const speech = { lang: "ru", words: {} };
const byId = (id) => document.getElementById(id);
const say = (name) => speech.words[name] ?? name;

function speak(lang, words) {
  Object.assign(speech, { lang, words });
  document.documentElement.lang = lang;
  for (const node of document.querySelectorAll("[data-word]")) node.textContent = say(node.dataset.word);
  for (const node of document.querySelectorAll("[data-title]")) node.title = say(node.dataset.title);
  for (const node of document.querySelectorAll("[data-hint]")) node.ariaLabel = node.title = say(node.dataset.hint);
}

function spelt(value) {
  if (typeof value !== "number") return String(value ?? "");
  const text = String(Number(value.toPrecision(10)));
  return speech.lang === "ru" ? text.replace(".", ",") : text;
}

function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter((child) => child || child === 0));
  return node;
}

const keyOf = (node) => `${node.nodeName} ${node.id || node.dataset?.place || ""}`;

/**
 * Makes the children of `parent` like `fresh`, but keeps each element that is still wanted.
 * So the focus, the caret, an open list and a click that has begun all outlive a redrawing.
 */
function morph(parent, fresh, onKept = () => {}) {
  const spare = [...parent.childNodes];
  const wanted = fresh.map((node) => {
    const index = spare.findIndex((old) => keyOf(old) === keyOf(node));
    if (index < 0) return node;
    const [old] = spare.splice(index, 1);
    if (node.nodeType === Node.TEXT_NODE) return old.data === node.data ? old : Object.assign(old, { data: node.data });
    for (const name of old.getAttributeNames()) if (!node.hasAttribute(name)) old.removeAttribute(name);
    for (const { name, value } of node.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
    Object.assign(old, { onclick: node.onclick, place: node.place });
    morph(old, [...node.childNodes], onKept);
    onKept(old, node);
    return old;
  });
  for (const old of spare) old.remove();
  wanted.forEach((node, n) => parent.childNodes[n] === node || parent.insertBefore(node, parent.childNodes[n] ?? null));
}

/** The value at x on the broken line through (xs, values), level beyond its ends. */
function along(xs, values, x) {
  let next = 0;
  for (let last = xs.length; next < last; ) {
    const middle = (next + last) >> 1;
    if (xs[middle] < x) next = middle + 1;
    else last = middle;
  }
  if (next === 0 || next === xs.length) return values.at(next ? -1 : 0);
  const share = (x - xs[next - 1]) / (xs[next] - xs[next - 1]);
  return values[next - 1] + share * (values[next] - values[next - 1]);
}
