/** The one clock of a scene: which step is shown, and how that changes. */

import { reducedMotion } from "./dom.js";

const SLOW = 12; // steps a second up to which a single step can be followed
const UNFOLD = 0.6; // seconds that a step's geometry takes to draw itself
const REST = 2.5; // seconds that a looping run stays on its last picture

export class Clock {
  /** @param {() => void} changed Called when there is something new to paint. */
  constructor(changed) {
    this.changed = changed;
    this.steps = 0;
    /** Steps done. The current step is the last of them. */
    this.step = 0;
    /** How far the current step's geometry has unfolded, from 0 to 1. */
    this.phase = 1;
    /** Steps a second, if the user has chosen. */
    this.chosen = null;
    this.usual = 1;
    /** Whether play begins slowly enough to follow, and gathers pace up to the usual speed. */
    this.easing = false;
    this.playing = false;
    this.loop = false;
    /** Whether time stands still, because the picture is a snapshot that cannot follow it. */
    this.held = false;
    this.owed = 0;
    this.frame = 0;
  }

  get speed() {
    const eased = this.easing ? Math.min(this.usual, Math.max(2, 0.7 * this.step)) : this.usual;
    return Math.min(this.fastest, this.chosen ?? eased);
  }

  get slow() {
    return !this.playing || this.speed <= SLOW;
  }

  get fastest() {
    return Math.max(SLOW, this.steps / 2);
  }

  seek(step) {
    this.step = Math.max(0, Math.min(this.steps, step));
    this.phase = 1;
    this.owed = 0;
    this.changed();
  }

  /** Pause, and move by whole steps. */
  move(by) {
    const before = this.step;
    this.playing = false;
    this.seek(before + by);
    if (this.step === before + 1) this.unfold();
  }

  play() {
    if (!this.steps) return;
    if (this.step >= this.steps) this.step = 0;
    this.playing = true;
    this.owed = 1;
    this.wake();
    this.changed();
  }

  pause() {
    this.playing = false;
    this.seek(this.step);
  }

  toggle() {
    if (this.playing) this.pause();
    else this.play();
  }

  /** Start drawing the current step's geometry from its beginning. */
  unfold() {
    if (reducedMotion()) return;
    this.phase = 0;
    this.wake();
  }

  wake() {
    if (this.frame) return;
    let last = performance.now();
    const tick = (now) => {
      // A hidden tab gets no frames. Coming back to it must not skip ahead.
      this.advance(Math.max(0, Math.min(0.25, (now - last) / 1000)));
      last = now;
      this.frame = this.playing || this.phase < 1 ? requestAnimationFrame(tick) : 0;
    };
    this.frame = requestAnimationFrame(tick);
  }

  advance(seconds) {
    if (this.held) return;
    const before = [this.step, this.phase];
    this.phase = Math.min(1, this.phase + (seconds * (this.playing ? this.speed : 1)) / UNFOLD);
    if (this.playing) this.owed += seconds * this.speed;
    if (this.playing && this.owed >= 1) {
      const whole = Math.floor(this.owed);
      this.owed -= whole;
      this.step = this.loop && this.step === this.steps ? 0 : this.step + whole;
      this.phase = 1;
      if (this.slow) this.unfold();
      if (this.step >= this.steps) {
        this.step = this.steps;
        this.playing = this.loop;
        this.owed = -REST * this.speed;
      }
    }
    if (this.step !== before[0] || this.phase !== before[1]) this.changed();
  }

  sleep() {
    cancelAnimationFrame(this.frame);
    this.frame = 0;
  }
}
