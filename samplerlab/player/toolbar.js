/** The row of tabs, the hint, and the buttons that change how the run is shown. */

import { element, iconButton, setAttribute, setChildren, textButton } from "./dom.js";
import { explained } from "./terms.js";

export class Toolbar {
  /** @param {import("./player.js").Player} player */
  constructor(player) {
    this.player = player;
    const { page } = player;
    this.views = element("div", { class: "sl-views", role: "group", "aria-label": "View" });
    this.hint = element("p", { class: "sl-hint", "data-testid": "hint", tabindex: 0 });
    this.pin = textButton("Pin", () => page.act("pin"), { title: "Keep this run in grey, to compare the next ones with (K)" });
    this.unpin = textButton("Unpin", () => page.change({ pin: "" }), { title: "Drop the pinned run (Shift K)" });
    this.predict = textButton("Predict first", () => player.predict(!player.predicting), {
      title: "Hide the outcome of each new run until it is revealed",
    });
    this.present = textButton("Present", () => player.present(!player.presenting), { title: "Fill the screen (P)" });
    const save = iconButton("save", "Save the picture as PNG", "", () => player.save());
    const buttons = [...(page.live ? [this.pin, this.unpin] : []), this.predict, this.present, save];
    this.node = element("div", { class: "sl-top" }, this.views, this.hint, ...buttons);
  }

  set(scene, hint) {
    const { page, presenting, predicting } = this.player;
    setAttribute(this.present, "aria-pressed", presenting);
    setAttribute(this.predict, "aria-pressed", predicting);
    this.unpin.toggleAttribute("hidden", !scene.pinned);
    setChildren(this.hint, explained(hint, scene.terms));
    const views = page.change ? scene.views : [];
    const listed = JSON.stringify(views);
    if (listed !== this.listed) {
      this.listed = listed;
      this.views.replaceChildren(...views.map(([view, label]) => textButton(label, () => page.change({ view, panel: "" }))));
    }
    views.forEach(([view], i) => setAttribute(this.views.children[i], "aria-pressed", view === scene.view));
  }
}
