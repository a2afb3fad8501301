/** A number's control: a slider that reports while it is dragged, and a box for any exact value. */

import { element, setText, textButton } from "../dom.js";

const NOTCHES = 200;
const PATIENCE = 800; // milliseconds to wait for a picture before asking for the next
const LOST = 5000; // milliseconds after which a request is no longer expected to be answered

let latest = 0; // the time of any slider's last request; no two are alike

/**
 * @typedef {object} Spec
 * @property {string} label
 * @property {string} name The label in full, for a screen reader.
 * @property {string} text What the box shows.
 * @property {number | null} value Null when the text is no valid number.
 * @property {number} low
 * @property {number} high
 * @property {boolean} log
 * @property {boolean} integer
 * @property {boolean | null} auto Whether the value is automatic; null if it cannot be.
 * @property {string} help
 * @property {number | null} answers The latest request that the page has taken in.
 */

/** The values that the slider stops at: round numbers, in ascending order. */
function stops({ low, high, log, integer }) {
  const rough = (high - low) / NOTCHES;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find((factor) => factor * decade >= rough * 0.999);
  const digits = high / low > 30 ? 2 : 3;
  [low, high] = [low, high].map((end) => Number(end.toPrecision(15)));
  const values = [low, high];
  for (let i = 1; i < NOTCHES; i++) {
    const value = log
      ? Number((low * (high / low) ** (i / NOTCHES)).toPrecision(digits))
      : Number((Math.round((low + i * rough) / step) * step).toPrecision(14));
    values.push(integer ? Math.round(value) : value);
  }
  return [...new Set(values.filter((v) => v >= low && v <= high))].sort((a, b) => a - b);
}

export class Slider {
  constructor() {
    /** @type {(text: string, request: number) => void} Set by whoever mounts the slider. */
    this.send = () => {};
    this.label = element("span", { class: "sl-label" });
    this.range = element("input", {
      type: "range",
      min: 0,
      oninput: () => this.offer(String(this.stops[this.range.value])),
      onpointerdown: () => (this.held = true),
      onpointerup: () => this.leave(),
      onchange: () => (this.held = false),
      onpointercancel: () => this.leave(),
      onblur: () => this.leave(),
    });
    this.box = element("input", {
      type: "text",
      spellcheck: "false",
      autocomplete: "off",
      oninput: () => (this.typing = true),
      onblur: () => this.leave(),
      onchange: () => this.offer(this.box.value),
    });
    this.auto = textButton("auto", () => this.offer("auto"));
    this.node = element("div", { class: "sl-slider" }, this.label, this.auto, this.range, this.box);
  }

  /** Ask for a value. One request is under way at a time, and only the latest one waits. */
  offer(text) {
    this.typing = false;
    if (text !== "auto") this.box.value = text;
    this.range.setAttribute("aria-valuetext", text);
    this.waiting = text;
    if (!this.asking) this.ask();
  }

  /** The last value goes out now, or it would overtake what the user does next. */
  leave() {
    this.held = this.typing = false;
    if (typeof this.waiting === "string") this.ask();
    else this.show(this.spec);
  }

  ask() {
    this.asking?.abort();
    clearTimeout(this.timer);
    this.request = latest = Math.max(Date.now(), latest + 1);
    this.send(this.waiting, this.request);
    this.waiting = null;
    this.asking = new AbortController();
    this.timer = setTimeout(() => answered(), PATIENCE);
    const answered = () => {
      clearTimeout(this.timer);
      this.asking.abort();
      this.asking = null;
      if (this.waiting !== null) this.ask();
      else this.show(this.spec);
    };
    clearTimeout(this.giveUp);
    this.giveUp = setTimeout(() => {
      this.request = undefined;
      this.show(this.spec);
    }, LOST);
    addEventListener("samplerlab:painted", answered, { signal: this.asking.signal });
  }

  /** @param {Spec} spec */
  show(spec) {
    const { range, box, auto } = this;
    this.spec = spec;
    setText(this.label, spec.label);
    this.label.title = spec.help;
    range.setAttribute("aria-label", spec.name);
    box.setAttribute("aria-label", `${spec.name}, exact value`);
    box.setAttribute("aria-invalid", spec.value === null);
    auto.hidden = spec.auto === null;
    auto.title = spec.help;
    auto.setAttribute("aria-label", `Automatic ${spec.name}`);
    auto.setAttribute("aria-pressed", Boolean(spec.auto));
    // An answer to an earlier request must not pull the handle from under the user's hand.
    if (this.held || typeof this.waiting === "string") return;
    if (spec.answers === this.request) this.request = undefined;
    if (this.request) return;
    if (!this.typing) box.value = spec.text;
    this.stops = stops(spec);
    const distances = this.stops.map((stop) => Math.abs(stop - (spec.value ?? spec.low)));
    range.max = this.stops.length - 1;
    range.value = spec.value > spec.high ? range.max : distances.indexOf(Math.min(...distances));
    range.setAttribute("aria-valuetext", spec.text);
  }
}
