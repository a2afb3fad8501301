/** The bar that drives the clock. */

import { dress, element, iconButton, setAttribute, setText } from "./dom.js";
import { count } from "./numerals.js";

const NOTCHES = 100; // on the speed slider, which is logarithmic

export class Transport {
  /** @param {import("./clock.js").Clock} clock */
  constructor(clock) {
    this.clock = clock;
    this.toggle = iconButton("play", "Play", "Space", () => clock.toggle());
    this.toggle.classList.add("sl-primary");
    this.scrubber = element("input", {
      type: "range",
      min: 0,
      "aria-label": "Position in the run",
      oninput: () => clock.seek(Number(this.scrubber.value)),
    });
    this.dial = element("input", {
      type: "range",
      min: 0,
      max: NOTCHES,
      "aria-label": "Speed",
      oninput: () => {
        clock.chosen = clock.fastest ** (this.dial.value / NOTCHES);
        clock.seek(clock.step);
      },
    });
    this.position = element("span", { class: "sl-position" });
    this.speed = element("span");
    this.node = element(
      "div",
      { class: "sl-transport", role: "group", "aria-label": "Transport" },
      iconButton("restart", "Restart", "Home", () => clock.seek(0)),
      iconButton("back", "Step back", "←", () => clock.move(-1)),
      this.toggle,
      iconButton("forward", "Step forward", "→", () => clock.move(1)),
      iconButton("end", "Jump to the end", "End", () => clock.move(clock.steps)),
      this.scrubber,
      this.position,
      element("label", { class: "sl-speed" }, "Speed", this.dial, this.speed),
    );
  }

  set(scene) {
    this.name = scene.step_name;
    this.node.toggleAttribute("hidden", !scene.steps);
    setAttribute(this.scrubber, "max", scene.steps);
    // Room for the longest count, so that the scrubber keeps its length while playing.
    this.position.style.minWidth = `${0.95 * this.describe(scene.steps).length}ch`;
  }

  describe(step) {
    return `${this.name} ${count(step)} of ${count(this.clock.steps)}`;
  }

  /** The step is that of the picture, which in a snapshot may lag the clock. */
  paint({ step, playing, held }) {
    const { clock } = this;
    if (this.playing !== clock.playing) {
      this.playing = clock.playing;
      dress(this.toggle, ...(clock.playing ? ["pause", "Pause"] : ["play", "Play"]), "Space");
    }
    const notch = Math.round((NOTCHES * Math.log(clock.speed)) / Math.log(clock.fastest));
    if (this.scrubber.valueAsNumber !== clock.step) this.scrubber.value = clock.step;
    if (this.dial.valueAsNumber !== notch) this.dial.value = notch;
    setAttribute(this.position, "aria-live", playing || held ? "off" : "polite");
    setText(this.position, this.describe(step));
    setText(this.speed, `${count(Number(clock.speed.toPrecision(2)))}/s`);
    setAttribute(this.dial, "aria-valuetext", this.speed.textContent);
  }
}
