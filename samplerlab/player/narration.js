/** The current step in words, the algorithm with its deciding line lit, and the running counts. */

import { element, setAttribute, setText } from "./dom.js";
import { count, number, percent } from "./numerals.js";
import { explained } from "./terms.js";
import { due } from "./unpack.js";

/** What happened at a step, or null where the story was not recorded that far. */
function told(story, step) {
  const i = step - (story.first ?? 0);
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

/** Bring a tally's total to that of its first `end` counts. A snapshot comes with the total. */
function tally(counter, end) {
  const { counts } = counter;
  let { total = 0, done = 0 } = counter;
  while (done < end) total += counts[done++];
  while (done > end) total -= counts[--done];
  Object.assign(counter, { total, done });
}

function reading(counter, step) {
  if (counter.type === "Readout") {
    const shown = due(counter, counter.values.length, step);
    return shown ? number(counter.values[shown - 1], counter.digits) : "–";
  }
  if (counter.counts) tally(counter, Math.min(step, counter.counts.length));
  const { total, done } = counter;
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
    this.node.toggleAttribute("hidden", !scene.steps);
    this.algorithm.toggleAttribute("hidden", !scene.story);
    const lines = scene.story?.algorithm ?? [];
    const words = JSON.stringify([lines, scene.counters.map(({ label }) => label)]);
    if (words === this.words) return;
    this.words = words;
    this.algorithm.replaceChildren(...lines.map((line) => element("li", {}, line)));
    this.readings = scene.counters.map(() => element("b"));
    this.counters.replaceChildren(
      ...scene.counters.map(({ label }, i) => element("span", {}, ...explained(`${label} `, scene.terms), this.readings[i])),
    );
  }

  paint(clock) {
    const { story, counters } = this.scene;
    const now = story && clock.step && clock.slow ? told(story, clock.step - 1) : null;
    let text = now?.text ?? "";
    if (!clock.step) text = "Play, or step forward, to begin.";
    else if (!clock.slow) text = "Pause or slow down to follow a single step.";
    else if (!now && story?.cases.length) text = "Only the earlier steps are told one by one.";
    setAttribute(this.sentence, "aria-live", clock.playing || clock.held ? "off" : "polite");
    setAttribute(this.sentence, "data-tone", now?.tone ?? "idle");
    setText(this.sentence, text);
    [...this.algorithm.children].forEach((line, i) => line.classList.toggle("sl-lit", i === now?.line));
    counters.forEach((counter, i) => setText(this.readings[i], reading(counter, clock.step)));
  }
}
