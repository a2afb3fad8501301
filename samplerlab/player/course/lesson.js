/** An exported lesson. Each step is a script, as a page on a disk may load those but fetch nothing. */

import { element } from "../dom.js";
import { Reel } from "./reel.js";

/** See `step_script` in exports.py. */
function load(file) {
  return new Promise((resolve, reject) => {
    const script = element("script", { src: file });
    script.onload = script.onerror = () => {
      script.remove();
      if (script.reel) resolve(script.reel);
      else reject(new Error(`${file} is missing or damaged`));
    };
    document.head.append(script);
  }).then((text) => new Reel(text));
}

export class Lesson {
  /**
   * @param {{file: string, ways: import("../banner.js").Ways}[]} steps
   * @param {import("./tuner.js").Tuner} tuner
   */
  constructor(steps, tuner) {
    Object.assign(this, { steps, tuner, index: 0, entered: 0 });
    /** The reels of this step and its neighbours, by their index. */
    this.reels = new Map();
    this.trouble = element("p", { class: "sl-trouble", role: "alert" });
  }

  /** The address names the step, as in index.html#3. */
  begin() {
    const follow = () => {
      const index = Number(location.hash.slice(1)) - 1;
      return this.enter(this.steps[index] ? index : 0);
    };
    document.body.append(this.trouble);
    addEventListener("hashchange", follow);
    return follow();
  }

  act(word) {
    const index = this.index + { previous: -1, next: 1 }[word];
    if (!this.steps[index]) return;
    this.enter(index);
    try {
      history.replaceState(null, "", `#${index + 1}`);
    } catch {
      // A sandboxed frame has no address to keep the step in.
    }
  }

  reel(index) {
    if (!this.reels.has(index)) {
      this.reels.set(index, load(this.steps[index].file));
      this.reels.get(index).catch(() => this.reels.delete(index));
    }
    return this.reels.get(index);
  }

  /** The last picture and its caption stay until the new ones are there. */
  async enter(index) {
    const { steps, tuner, trouble } = this;
    const { ways, file } = steps[(this.index = index)];
    const entered = ++this.entered;
    const slow = setTimeout(() => entered === this.entered && trouble.replaceChildren(`Loading step ${index + 1}…`), 400);
    let reel, scene;
    try {
      reel = await this.reel(index);
      scene = await reel.scene(reel.opening);
    } catch {
      // It is said below, unless the reader has gone on.
    }
    clearTimeout(slow);
    if (entered !== this.entered) return;
    trouble.textContent = scene ? "" : `Step ${index + 1} could not be loaded. Its file, ${file}, has to be beside this page.`;
    if (!scene && tuner.reel) return;
    tuner.player.ways = { ...ways, lesson: { ...ways.lesson, entered } };
    await (scene ? tuner.open(reel, scene) : tuner.player.refresh());
    for (const kept of this.reels.keys()) if (Math.abs(kept - this.index) > 1) this.reels.delete(kept);
    if (steps[this.index + 1]) this.reel(this.index + 1);
  }
}
