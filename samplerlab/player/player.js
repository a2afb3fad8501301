/** The player: it lays a scene out and keeps every part of it on one clock. */

import { Banner } from "./banner.js";
import { Clock } from "./clock.js";
import { element, reducedMotion, setAttribute, setChildren } from "./dom.js";
import { Grid } from "./grid.js";
import { handleKey } from "./keys.js";
import { Narration } from "./narration.js";
import { figuresTable, questionItems, verdictItems } from "./outcome.js";
import { headline, savePicture } from "./save_png.js";
import { Tip } from "./terms.js";
import { themeOf } from "./theme.js";
import { Toolbar } from "./toolbar.js";
import { Transport } from "./transport.js";

const USUAL_SECONDS = 15; // to play a whole run, until the user chooses a speed
const MOST_EASED = 20_000; // steps; a longer run is asked for to see its bulk, not its first steps

/**
 * What the page around the player can do for it. An exported file can do little or nothing.
 *
 * @typedef {object} Page
 * @property {boolean} [live] Whether a server is behind it, so that it can show any set-up.
 * @property {(changes: object) => void} [change] Change settings.
 * @property {(word: string) => void} [act] See `_ACTS` in server/live.py.
 * @property {(route: string, link: object) => void} [cross] Open another page.
 * @property {import("./chart/handles.js").Hand} [hand]
 * @property {() => void} [showQr]
 */
export class Player {
  /** @param {Page} page */
  constructor(page = {}) {
    this.page = page;
    this.clock = new Clock(() => this.paint());
    this.banner = new Banner(page);
    this.toolbar = new Toolbar(this);
    this.grid = new Grid(() => this.update(), (number) => this.enlarge(number), page.hand);
    this.transport = new Transport(this.clock);
    this.narration = new Narration();
    this.presenting = this.predicting = this.concealed = false;
    /** Whether the outcome is hidden for the question of a lesson's step. */
    this.asking = false;
    /** @type {import("./banner.js").Ways | undefined} */
    this.ways = undefined;
    /** The value that is being tuned, such as "M = 2.2". */
    this.tuned = "";

    const region = (name) => ({ role: "region", "aria-label": name, tabindex: 0 });
    const spoken = { "aria-live": "polite", "aria-atomic": true };
    this.figures = element("div", { class: "sl-figures", ...region("Figures") });
    this.verdict = element("div", { class: "sl-verdict", "data-testid": "verdict", ...region("Verdict"), ...spoken });
    this.node = element(
      "div",
      { class: "sl-player", "data-testid": "player", role: "group", "aria-label": "Player", tabindex: -1 },
      this.banner.node,
      this.toolbar.node,
      this.grid.node,
      this.transport.node,
      this.narration.node,
      element("div", { class: "sl-strip" }, this.narration.algorithm, this.figures, this.verdict),
    );
    this.tip = new Tip(this.node);
  }

  attach(parent) {
    if (this.node.parentNode === parent) return;
    this.detach();
    parent.append(this.node);
    this.listening = new AbortController();
    const { signal } = this.listening;
    const refresh = () => this.refresh();
    addEventListener("keydown", (event) => handleKey(event, this), { signal });
    addEventListener("resize", refresh, { signal }); // also a change of pixel density
    addEventListener("scroll", () => this.tip.refresh(), { signal, capture: true });
    this.grid.node.addEventListener("transitionend", refresh, { signal });
    document.fonts.addEventListener("loadingdone", refresh, { signal });
    const left = () => !document.fullscreenElement && this.presenting && this.present(false);
    document.addEventListener("fullscreenchange", left, { signal });
    const observer = new ResizeObserver(() => this.grid.measure() !== this.measured && refresh());
    observer.observe(this.grid.node);
    signal.onabort = () => observer.disconnect();
    if (this.clock.playing) this.clock.wake();
    if (this.scene) refresh();
  }

  detach() {
    this.listening?.abort();
    this.clock.sleep();
    this.node.remove();
    document.documentElement.classList.remove("sl-lecture", "sl-concealed");
  }

  /** The step to ask a snapshot for; null at the end of the run. */
  get position() {
    const { step, steps } = this.clock;
    if (this.predicting || this.concealed) return 0; // where every new run then starts
    if (!steps) return Number.isFinite(this.place) ? this.place : null;
    return step < steps ? step : null;
  }

  /**
   * Show a record or a snapshot. The position, play state and zoom stay, unless it is about
   * something else.
   * @returns {Promise<void>} Resolved once it has been painted, or replaced by a newer one.
   */
  show(scene) {
    const { clock, scene: before } = this;
    const lesson = this.ways?.lesson;
    const cue = lesson && lesson.entered !== this.entered ? lesson : null;
    const fresh = scene.subject !== before?.subject || Boolean(cue);
    this.entered = lesson?.entered;
    if (fresh || scene.panel !== before.panel || scene.view !== before.view) this.enlarged = scene.panel;
    if (fresh || !lesson) this.asking = Boolean(cue?.question);
    if (scene.present !== before?.present) this.presenting = Boolean(scene.present);
    if (scene.predict !== before?.predict) this.predicting = Boolean(scene.predict);
    // A view with nothing to play is passed through without losing the place.
    if (fresh || clock.steps) this.place = fresh || clock.step === clock.steps ? Infinity : clock.step;
    if (cue) this.place = cue.at ?? (cue.play ? 0 : Infinity);
    this.scene = scene;
    if (fresh || scene.view !== before.view) this.grid.clear();
    clock.steps = scene.steps;
    clock.held = scene.snapshot !== null;
    clock.step = Math.min(this.place, scene.steps);
    this.concealed &&= this.predicting || this.asking;
    if (this.concealed && clock.step === scene.steps) clock.step = 0;
    clock.playing &&= !fresh && scene.steps > 0;
    clock.loop = Boolean(scene.showreel);
    clock.usual = scene.speed ?? Math.max(2, scene.steps / USUAL_SECONDS);
    clock.easing = scene.steps <= MOST_EASED && !scene.showreel;
    if (scene.route !== before?.route) clock.chosen = null;
    this.stale = true;
    if (cue?.question || (this.predicting && scene.settings !== before?.settings)) this.conceal();
    else if (fresh && (scene.showreel || cue?.play) && !reducedMotion()) clock.play();
    // The theme is not looked up again for each picture of a drag.
    return clock.held && scene.present === before?.present ? this.update() : this.refresh();
  }

  present(on) {
    if (this.scene?.showreel) return;
    this.presenting = on;
    // A browser may refuse full screen; the page then fills its window instead.
    if (on) document.documentElement.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    this.page.change?.({ present: on });
    this.refresh();
  }

  predict(on) {
    this.predicting = on;
    this.page.change?.({ predict: on });
    if (on) this.conceal();
    else if (this.concealed) this.reveal();
    this.refresh();
  }

  /** Give a panel all the room, or give it back. */
  enlarge(number) {
    if (this.scene.panels.length === 1 || this.scene.showreel) return;
    this.enlarged = number === this.enlarged ? null : number;
    this.page.change?.({ panel: this.enlarged ?? "" });
    this.update();
  }

  save() {
    savePicture(this).finally(() => this.refresh());
  }

  conceal() {
    this.concealed = true;
    this.clock.playing = false;
    this.clock.step = 0;
  }

  reveal() {
    const { clock } = this;
    const playing = this.asking && this.ways.lesson?.play && clock.step < clock.steps && !reducedMotion();
    this.concealed = this.asking = false;
    this.place = Infinity;
    if (playing) clock.play();
    else clock.move(clock.steps);
    this.refresh();
  }

  /** Lay everything out and paint it, after a change of size, theme or mode. */
  refresh() {
    this.theme = null;
    return this.update();
  }

  /**
   * Paint the scene now, or at the next frame if this one has had its picture.
   * @returns {Promise<void>} Resolved in the frame that shows it, or a newer one in its place.
   */
  update() {
    this.stale = true;
    if (this.frame) return this.frame;
    this.frame = new Promise(requestAnimationFrame).then(() => {
      try {
        if (this.stale && !this.draw()) return;
      } finally {
        this.frame = null;
      }
      setAttribute(this.node, "data-run", this.scene.run);
      setAttribute(this.node, "data-whole", !this.clock.held);
      dispatchEvent(new Event("samplerlab:painted"));
    });
    this.draw();
    return this.frame;
  }

  /** All words go in before anything is measured, so that the browser lays the page out once. */
  draw() {
    this.node.classList.toggle("sl-empty", !this.scene);
    if (!this.scene) this.banner.set(this.ways?.lesson?.caption ?? "", [], this.ways, "");
    if (!this.scene || !this.node.isConnected) return false;
    const restyled = !this.theme;
    const said = this.verdict.textContent;
    this.fill();
    this.paintWords();
    if (restyled || this.verdict.textContent !== said) this.fitVerdict();
    this.measured = this.grid.measure();
    this.grid.fit();
    this.grid.paint(this.moment);
    this.tip.refresh();
    this.stale = false;
    return true;
  }

  /** The largest type in which the verdict needs no scrolling: nobody scrolls in a lecture. */
  fitVerdict() {
    const { verdict } = this;
    for (const size of this.presenting ? [1.25, 1.12, 1, 0.9, 0.8] : [1, 0.92]) {
      verdict.style.fontSize = `${size}em`;
      if (verdict.scrollHeight <= verdict.clientHeight) break;
    }
  }

  /** The words of the banner, and those of the line under it. */
  get words() {
    const { scene, concealed, presenting } = this;
    const lesson = this.ways?.lesson;
    const question = concealed && ((this.asking && lesson?.question) || scene.question || "What will happen?");
    if (question || lesson) return [question || lesson.caption, headline(scene)];
    if (presenting) return [scene.set_up ?? "", [scene.title, scene.example].filter(Boolean).join(": ")];
    return [this.page.live ? (scene.purpose ?? "") : headline(scene), scene.hint];
  }

  /** Put the scene's words and panels into the page. */
  fill() {
    const { scene, concealed, node } = this;
    node.classList.toggle("sl-presenting", this.presenting);
    document.documentElement.classList.toggle("sl-lecture", this.presenting);
    node.classList.toggle("sl-showreel", Boolean(scene.showreel));
    node.classList.toggle("sl-veiled", concealed && !scene.steps);
    node.classList.toggle("sl-crowded", !concealed && scene.findings.length > 1);
    node.classList.toggle("sl-comparing", Boolean(scene.pinned));
    node.classList.toggle("sl-captioned", concealed || Boolean(this.ways?.lesson));
    document.documentElement.classList.toggle("sl-concealed", concealed); // A title can give it away.
    this.theme ??= themeOf(node);
    const [above, below] = this.words;
    this.banner.set(above, scene.terms, this.ways, this.presenting ? this.tuned : "");
    this.toolbar.set(scene, below);
    this.transport.set(scene);
    this.narration.set(scene);
    this.figures.toggleAttribute("hidden", !scene.figures.length);
    setChildren(this.figures, [figuresTable(scene, concealed)]);
    setAttribute(this.verdict, "aria-busy", this.clock.held); // It is read out when the hand rests.
    setChildren(this.verdict, concealed ? questionItems(() => this.reveal()) : verdictItems(scene, this.page));
    this.grid.set(scene, this.theme, concealed, this.enlarged);
  }

  /** The clock as the picture has it. A snapshot stays at its own step. */
  get moment() {
    const { step, steps, phase, slow, playing, held } = this.clock;
    return { step: this.scene.snapshot ?? step, steps, phase: held ? 1 : phase, slow, playing, held };
  }

  /** Follow the clock. */
  paint() {
    const { step, steps } = this.clock;
    if (this.concealed && steps && step === steps) this.reveal();
    if (this.stale || !this.scene) return;
    this.paintWords();
    this.grid.paint(this.moment);
  }

  paintWords() {
    const { moment, node } = this;
    this.transport.paint(moment);
    this.narration.paint(moment);
    setAttribute(node, "data-step", moment.step);
    setAttribute(node, "data-steps", moment.steps);
  }
}
