/** The slider of an exported page, which picks among the scenes of a reel. */

import { element, setAttribute, setText, textButton } from "../dom.js";

export class Tuner {
  constructor() {
    /** @type {import("./reel.js").Reel | null} */
    this.reel = null;
    /** The position that is asked for, and the one in the picture. */
    this.wanted = this.shown = null;
    this.label = element("span", { class: "sl-label" });
    this.range = element("input", {
      type: "range",
      min: 0,
      oninput: () => this.slide(this.range.valueAsNumber),
      onpointerdown: () => (this.pointing = true),
      onkeydown: () => void (this.pointing = false), // To return false would cancel the key.
    });
    this.value = element("output", { "data-testid": "value", "aria-live": "off" });
    this.reset = textButton("Reset", () => this.want(this.reel.opening), { title: "Go back to the first value" });
    this.note = element("p", { "data-testid": "note" });
    this.node = element("div", { class: "sl-tuner", hidden: "" }, this.label, this.range, this.value, this.reset, this.note);
    /** @type {import("../chart/handles.js").Hand} */
    this.hand = {
      hold() {},
      move: (_, text) => this.want(this.reel.nearest(Number(text))),
      letGo: () => this.player.update(),
    };
  }

  /** @param {import("../player.js").Player} player */
  join(player) {
    this.player = player;
    player.transport.node.before(this.node);
    // A snapshot cannot follow the clock, so whatever leaves the end of the run leaves it too.
    const leaveSnapshot = () => player.clock.held && this.needsRecord && this.want(this.wanted);
    const paint = player.clock.changed;
    player.clock.changed = () => [paint, leaveSnapshot].forEach((job) => job());
    addEventListener("samplerlab:painted", leaveSnapshot);
  }

  get needsRecord() {
    return this.player.position !== null;
  }

  /** Go to a position, or to the nearest that can show the present step. */
  aim(index) {
    this.range.value = this.wanted = this.reel.nearest(this.reel.positions[index].value, this.needsRecord);
  }

  /** A key goes on to the next such position, or it would never get away from this one. */
  slide(index) {
    const { positions } = this.reel;
    const by = this.needsRecord && !this.pointing && Math.sign(index - this.wanted);
    while (by && !positions[index].whole && positions[index + by]) index += by;
    this.want(index);
  }

  /** Begin with a reel, whose opening scene is given. */
  open(reel, scene) {
    const { slider, positions, opening, note } = (this.reel = reel);
    this.node.toggleAttribute("hidden", !slider);
    setText(this.label, slider?.label ?? "");
    setText(this.note, note);
    setAttribute(this.range, "aria-label", slider?.spoken ?? "");
    this.range.max = positions.length - 1;
    this.range.disabled = positions.length === 1;
    this.range.value = this.wanted = opening;
    this.value.style.minWidth = `${Math.max(...positions.map(({ text }) => text.length))}ch`;
    return this.show(opening, scene);
  }

  /** One scene is unpacked at a time, and then the one that is wanted by then. */
  async want(index) {
    this.aim(index);
    if (this.busy) return;
    this.busy = true;
    try {
      while (this.wanted !== this.shown) {
        const { reel, wanted } = this;
        const scene = await reel.scene(wanted);
        if (reel === this.reel && (reel.positions[wanted].whole || !this.needsRecord)) await this.show(wanted, scene);
        this.aim(this.wanted);
      }
    } finally {
      this.busy = false;
    }
  }

  /** The value is written with its picture, and never ahead of it. */
  show(index, scene) {
    const { slider, positions, opening } = this.reel;
    const { text } = positions[(this.shown = index)];
    setText(this.value, text);
    setAttribute(this.range, "aria-valuetext", text);
    setAttribute(this.reset, "aria-disabled", index === opening);
    this.player.tuned = slider ? `${slider.label} = ${text}` : "";
    return this.player.show(scene);
  }
}
