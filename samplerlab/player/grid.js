/** A scene's panels in their places, or one of them enlarged. */

import { Handles } from "./chart/handles.js";
import { identity, Panel } from "./chart/panel.js";
import { dress, element, iconButton } from "./dom.js";

/** By default the first panel is large, with the rest stacked beside it. */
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

export class Grid {
  /**
   * @param {() => void} moved Called when a panel has to be fitted and painted again.
   * @param {(number: number) => void} enlarge Called with the number of a panel, from 1.
   * @param {import("./chart/handles.js").Hand} [hand] Without it there are no handles.
   */
  constructor(moved, enlarge, hand) {
    Object.assign(this, { moved, enlarge, hand });
    this.node = element("div", { class: "sl-panels" });
    /** @type {{panel: Panel, handles?: Handles, button: HTMLElement}[]} */
    this.cells = [];
    this.shown = [];
  }

  get panels() {
    return this.shown.map(({ panel }) => panel);
  }

  /** Drop the panels from this one on, with their zoom. */
  clear(from = 0) {
    this.cells.splice(from).forEach(drop);
  }

  /** @param {number | null} enlarged */
  set(scene, theme, concealed, enlarged) {
    const only = scene.panels.length > 1 && scene.panels[enlarged - 1] ? enlarged - 1 : null;
    arrange(this.node, only === null ? scene : { panels: [], layout: [String(only)], widths: [], heights: [] });
    this.clear(scene.panels.length);
    scene.panels.forEach((spec, i) => {
      if (this.cells[i]?.panel.identity !== identity(spec)) this.replace(i, spec);
      const { panel, button } = this.cells[i];
      panel.node.toggleAttribute("hidden", only !== null && i !== only);
      panel.set(spec, theme, concealed);
      button.toggleAttribute("hidden", scene.panels.length === 1 || Boolean(scene.showreel));
      const [icon, label] = i === only ? ["shrink", "Show all the charts"] : ["enlarge", `Enlarge chart ${i + 1}`];
      if (button.getAttribute("aria-label") !== label) dress(button, icon, label, String(i + 1));
    });
    this.shown = only === null ? this.cells : [this.cells[only]];
  }

  replace(i, spec) {
    if (this.cells[i]) drop(this.cells[i]);
    const panel = new Panel(spec, this.moved);
    const button = iconButton("enlarge", "", "", () => this.enlarge(i + 1));
    button.classList.add("sl-enlarge");
    panel.node.style.setProperty("--area", `p${i}`);
    panel.node.append(button);
    panel.heading.onclick = button.onclick;
    this.node.insertBefore(panel.node, this.node.children[i] ?? null);
    this.cells[i] = { panel, button, handles: this.hand && new Handles(panel, this.hand) };
  }

  /** Returns a text that differs if any size does. */
  measure() {
    this.panels.forEach((panel) => panel.measure());
    return JSON.stringify(this.panels.map((panel) => panel.size));
  }

  fit(ratio) {
    this.panels.forEach((panel) => panel.fit(ratio));
  }

  paint(moment) {
    for (const { panel, handles } of this.shown) {
      panel.paint(moment);
      handles?.place(moment.step);
    }
  }
}

function drop({ panel, handles }) {
  handles?.remove();
  panel.remove();
}
