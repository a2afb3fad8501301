/** The current step in words, the algorithm with its deciding line lit, and the running counts. */

import { element, setText } from "./dom.js";
import { count, number, percent } from "./numerals.js";
import { due } from "./unpack.js";

/** What happened at step i, or null where the story was not recorded that far. */
function told(story, i) {
  const happened = story.cases[story.case ? story.case[i] : 0];
  if (!happened || Object.values(story.values).some((values) => i >= values.length)) return null;
  const text = happened.text.replace(/\{(\w+)\}/g, (whole, name) => {
    const values = story.values[name];
    if (!values) return whole;
    if (typeof values[i] === "string") return values[i];
    return number(values[i], story.digits[name]);
  });
  return { ...happened, text };
}

function reading(counter, step) {
  if (counter.type === "Readout") {
    const shown = due(counter, counter.values.length, step);
    return shown ? number(counter.values[shown - 1], counter.digits) : "–";
  }
  if (!counter.sums) {
    counter.sums = new Float64Array(counter.counts.length + 1);
    counter.counts.forEach((value, i) => (counter.sums[i + 1] = counter.sums[i] + value));
  }
  const done = Math.min(step, counter.counts.length);
  const total = counter.sums[done];
  return counter.share && done ? `${count(total)} (${percent(total / done)})` : count(total);
}

export class Narration {
  constructor() {
    this.sentence = element("span", { class: "sl-sentence", "data-testid": "narration" });
    this.counters = element("span", { class: "sl-counters" });
    this.node = element("div", { class: "sl-narration" }, this.sentence, this.counters);
    this.algorithm = element("ol", { class: "sl-algorithm", "aria-label": "The algorithm" });
  }

  set(scene) {
    this.scene = scene;
    this.node.hidden = !scene.steps;
    this.algorithm.hidden = !scene.story;
    const lines = scene.story?.algorithm ?? [];
    this.algorithm.replaceChildren(...lines.map((line) => element("li", {}, line)));
    this.readings = scene.counters.map(() => element("b"));
    this.counters.replaceChildren(
      ...scene.counters.map(({ label }, i) => element("span", {}, `${label} `, this.readings[i])),
    );
  }

  paint(clock) {
    const { story, counters } = this.scene;
    const now = story && clock.step && clock.slow ? told(story, clock.step - 1) : null;
    let text = now?.text ?? "";
    if (!clock.step) text = "Play, or step forward, to begin.";
    else if (!clock.slow) text = "Pause or slow down to follow a single step.";
    else if (!now && story?.cases.length) text = "Only the earlier steps are told one by one.";
    this.sentence.setAttribute("aria-live", clock.playing ? "off" : "polite");
    this.sentence.dataset.tone = now?.tone ?? "idle";
    setText(this.sentence, text);
    [...this.algorithm.children].forEach((line, i) => line.classList.toggle("sl-lit", i === now?.line));
    counters.forEach((counter, i) => setText(this.readings[i], reading(counter, clock.step)));
  }
}
