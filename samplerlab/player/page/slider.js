/** A number's control: a slider that reports while it is dragged, and a box for any exact value. */

import { element, setText, textButton } from "../dom.js";

const NOTCHES = 200;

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

/** It shows a `SliderSpec` of frame/form.py. */
export class Slider {
  /**
   * @param {string} name The setting that it changes.
   * @param {import("./live.js").Live} live
   */
  constructor(name, live) {
    this.name = name;
    this.live = live;
    /** The number of the message that carries its latest value. */
    this.message = 0;
    this.label = element("span", { class: "sl-label" });
    this.range = element("input", {
      type: "range",
      min: 0,
      oninput: () => this.offer(String(this.stops[this.range.value]), true),
      onpointerdown: () => (this.held = live.hold()),
      onpointerup: () => this.leave(),
      onchange: () => this.held && this.leave(),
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

  offer(text, sliding = false) {
    this.typing = false;
    if (text !== "auto") this.box.value = text;
    this.range.setAttribute("aria-valuetext", text);
    this.shown = null;
    this.message = this.live.change({ [this.name]: text }, { tuning: true, sliding });
  }

  leave() {
    if (this.held) this.live.letGo();
    if (this.typing) this.shown = null;
    this.held = this.typing = false;
    this.show(this.spec);
  }

  show(spec) {
    const { range, box, auto } = this;
    this.spec = spec;
    const showing = JSON.stringify(spec);
    if (!spec || showing === this.shown) return;
    setText(this.label, spec.label);
    this.label.title = spec.help;
    range.setAttribute("aria-label", spec.spoken);
    box.setAttribute("aria-label", `${spec.spoken}, exact value`);
    box.setAttribute("aria-invalid", spec.value === null);
    auto.hidden = spec.auto === null;
    auto.title = spec.help;
    auto.setAttribute("aria-label", `auto: let the app choose ${spec.spoken}`);
    auto.setAttribute("aria-pressed", Boolean(spec.auto));
    // An answer to an earlier request must not pull the handle from under the user's hand.
    if (this.held || this.live.heard < this.message) return;
    this.shown = showing;
    if (!this.typing) box.value = spec.text;
    this.stops = stops(spec);
    const distances = this.stops.map((stop) => Math.abs(stop - (spec.value ?? spec.low)));
    range.max = this.stops.length - 1;
    range.value = spec.value > spec.high ? range.max : distances.indexOf(Math.min(...distances));
    range.setAttribute("aria-valuetext", spec.text);
  }
}
