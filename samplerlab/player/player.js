/** The player: it lays a scene out and keeps every part of it on one clock. */

import { Clock } from "./clock.js";
import { element, iconButton, reducedMotion, setAttribute, setChildren, setText, textButton } from "./dom.js";
import { handleKey } from "./keys.js";
import { Narration } from "./narration.js";
import { figuresTable, questionItems, verdictItems } from "./outcome.js";
import { identity, Panel } from "./chart/panel.js";
import { savePicture } from "./save_png.js";
import { themeOf } from "./theme.js";
import { Transport } from "./transport.js";

const USUAL_SECONDS = 15; // to play a whole run, until the user chooses a speed
const MOST_EASED = 20_000; // steps; a longer run is asked for to see its bulk, not its first steps

/** The grid of panels: by default the first one large, with the rest stacked beside it. */
function arrange(grid, { panels, layout, widths, heights }) {
  const beside = panels.slice(1).map((_, i) => `0 ${i + 1}`);
  const rows = layout.length ? layout : beside.length ? beside : ["0"];
  const cells = rows.map((row) => row.trim().split(/\s+/));
  const tracks = (weights, all) => all.map((_, i) => `minmax(0, ${weights[i] ?? 1}fr)`).join(" ");
  const areas = cells.map((row) => `"${row.map((i) => (i === "." ? i : `p${i}`)).join(" ")}"`);
  grid.style.setProperty("--areas", areas.join(" "));
  grid.style.setProperty("--columns", tracks(widths.length || layout.length ? widths : [3, 2], cells[0]));
  grid.style.setProperty("--rows", tracks(heights, cells));
}

export class Player {
  /** @param {(change: object) => void} [send] Asks the page to change settings, if there is one. */
  constructor(send) {
    this.send = send;
    this.clock = new Clock(() => this.paint());
    this.transport = new Transport(this.clock);
    this.narration = new Narration();
    /** @type {Panel[]} */
    this.panels = [];
    this.presenting = this.predicting = this.concealed = false;

    this.views = element("div", { class: "sl-views", role: "group", "aria-label": "View" });
    this.hint = element("p", { class: "sl-hint" });
    this.predictButton = textButton("Predict first", () => this.predict(!this.predicting), {
      title: "Hide the outcome of each new run until it is revealed",
    });
    this.presentButton = textButton("Present", () => this.present(!this.presenting), {
      title: "Fill the screen (P)",
    });
    const save = iconButton("save", "Save the picture as PNG", "", () =>
      savePicture(this, `${this.scene.route}.png`).finally(() => this.refresh()),
    );
    this.grid = element("div", { class: "sl-panels" });
    const region = (name) => ({ role: "region", "aria-label": name, tabindex: 0 });
    this.figures = element("div", { class: "sl-figures", ...region("Figures") });
    this.verdict = element("div", { class: "sl-verdict", "data-testid": "verdict", ...region("Verdict") });
    this.node = element(
      "div",
      { class: "sl-player", "data-testid": "player", role: "group", "aria-label": "Player", tabindex: -1 },
      element("div", { class: "sl-top" }, this.views, this.hint, this.predictButton, this.presentButton, save),
      this.grid,
      this.transport.node,
      this.narration.node,
      element("div", { class: "sl-strip" }, this.narration.algorithm, this.figures, this.verdict),
    );
    // After a click with the mouse, Space should play rather than press that button again.
    this.node.onclick = (event) => event.detail && event.target.closest("button")?.blur();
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
    this.grid.addEventListener("transitionend", refresh, { signal });
    document.fonts.addEventListener("loadingdone", refresh, { signal });
    const left = () => !document.fullscreenElement && this.presenting && this.present(false);
    document.addEventListener("fullscreenchange", left, { signal });
    const observer = new ResizeObserver(() => this.measure() !== this.measured && refresh());
    observer.observe(this.grid);
    signal.onabort = () => observer.disconnect();
    if (this.clock.playing) this.clock.wake();
    if (this.scene) refresh();
  }

  detach() {
    this.listening?.abort();
    this.clock.sleep();
    this.node.remove();
    document.documentElement.classList.remove("sl-lecture");
  }

  /** The step to ask a snapshot for; null at the end of the run. */
  get position() {
    const { step, steps } = this.clock;
    if (this.predicting) return 0; // where every new run then starts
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
    const fresh = scene.subject !== before?.subject;
    if (scene.present !== before?.present) this.presenting = Boolean(scene.present);
    if (scene.predict !== before?.predict) this.predicting = Boolean(scene.predict);
    // A view with nothing to play is passed through without losing the place.
    if (fresh || clock.steps) this.place = fresh || clock.step === clock.steps ? Infinity : clock.step;
    this.scene = scene;
    if (fresh || scene.view !== before.view) this.panels.splice(0).forEach((panel) => panel.remove());
    clock.steps = scene.steps;
    clock.held = scene.snapshot !== null;
    clock.step = Math.min(this.place, scene.steps);
    this.concealed &&= this.predicting;
    if (this.concealed && clock.step === scene.steps) clock.step = 0;
    clock.playing &&= !fresh && scene.steps > 0;
    clock.loop = Boolean(scene.showreel);
    clock.usual = scene.speed ?? Math.max(2, scene.steps / USUAL_SECONDS);
    clock.easing = scene.steps <= MOST_EASED && !scene.showreel;
    if (scene.route !== before?.route) clock.chosen = null;
    this.stale = true;
    if (this.predicting && scene.settings !== before?.settings) this.conceal();
    if (scene.showreel && fresh && !reducedMotion()) clock.play();
    // The theme is not looked up again for each picture of a drag.
    return clock.held && scene.present === before?.present ? this.update() : this.refresh();
  }

  present(on) {
    if (this.scene.showreel) return;
    this.presenting = on;
    // A browser may refuse full screen; the page then fills its window instead.
    if (on) document.documentElement.requestFullscreen?.().catch(() => {});
    else if (document.fullscreenElement) document.exitFullscreen();
    this.send?.({ present: on });
    this.refresh();
  }

  predict(on) {
    this.predicting = on;
    this.send?.({ predict: on });
    if (on) this.conceal();
    else if (this.concealed) this.reveal();
    this.refresh();
  }

  conceal() {
    this.concealed = true;
    this.clock.playing = false;
    this.clock.step = 0;
  }

  reveal() {
    this.concealed = false;
    this.place = Infinity;
    this.clock.move(this.clock.steps);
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
    if (!this.scene || !this.node.isConnected) return false;
    const restyled = !this.theme;
    const said = this.verdict.textContent;
    this.fill();
    this.paintWords();
    if (restyled || this.verdict.textContent !== said) this.fitVerdict();
    this.measured = this.measure();
    this.panels.forEach((panel) => panel.fit());
    this.paintPanels();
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

  measure() {
    this.panels.forEach((panel) => panel.measure());
    return JSON.stringify(this.panels.map((panel) => panel.size));
  }

  /** Put the scene's words and panels into the page. */
  fill() {
    const { scene, concealed, node } = this;
    node.classList.toggle("sl-presenting", this.presenting);
    document.documentElement.classList.toggle("sl-lecture", this.presenting);
    node.classList.toggle("sl-showreel", Boolean(scene.showreel));
    node.classList.toggle("sl-veiled", concealed && !scene.steps);
    node.classList.toggle("sl-crowded", !concealed && scene.findings.length > 1);
    this.theme ??= themeOf(node);
    setAttribute(this.presentButton, "aria-pressed", this.presenting);
    setAttribute(this.predictButton, "aria-pressed", this.predicting);
    setText(this.hint, this.presenting || concealed ? scene.title : scene.hint);
    setAttribute(this.hint, "title", this.hint.textContent);
    this.fillViews();
    this.transport.set(scene);
    this.narration.set(scene);
    this.figures.toggleAttribute("hidden", !scene.figures.length);
    setChildren(this.figures, [figuresTable(scene, concealed)]);
    setChildren(this.verdict, concealed ? questionItems(() => this.reveal()) : verdictItems(scene, this.send));
    arrange(this.grid, scene);
    this.panels.splice(scene.panels.length).forEach((panel) => panel.remove());
    scene.panels.forEach((spec, i) => {
      if (this.panels[i]?.identity !== identity(spec)) {
        this.panels[i]?.remove();
        this.panels[i] = new Panel(spec, () => this.update());
        this.panels[i].node.style.setProperty("--area", `p${i}`);
        this.grid.insertBefore(this.panels[i].node, this.grid.children[i] ?? null);
      }
      this.panels[i].set(spec, this.theme, concealed);
    });
  }

  fillViews() {
    const views = this.send ? this.scene.views : [];
    const listed = JSON.stringify(views);
    if (listed !== this.listed) {
      this.listed = listed;
      this.views.replaceChildren(
        ...views.map(([view, label]) => textButton(label, () => this.send({ view }))),
      );
    }
    views.forEach(([view], i) => {
      setAttribute(this.views.children[i], "aria-pressed", view === this.scene.view);
    });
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
    this.paintPanels();
  }

  paintWords() {
    const { moment, node } = this;
    this.transport.paint(moment.step);
    this.narration.paint(moment);
    setAttribute(node, "data-step", moment.step);
    setAttribute(node, "data-steps", moment.steps);
  }

  paintPanels() {
    const { moment } = this;
    this.panels.forEach((panel) => panel.paint(moment));
  }
}
