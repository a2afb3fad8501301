/** The line over the picture that says why it is not up to date. */

import { element, setText } from "../dom.js";

export class Status {
  constructor() {
    this.text = element("span");
    this.bar = element("progress", { "aria-label": "Progress" });
    this.node = element("div", { class: "sl-status", "data-testid": "status" }, this.text, this.bar);
    this.clear();
  }

  clear() {
    this.node.hidden = true;
  }

  /** `progress` is the share done, or null if that is not known. */
  working({ progress, queued }) {
    const done = progress === null ? "" : ` ${Math.round(100 * progress)}%`;
    this.say(queued ? "Waiting for the server…" : `Working…${done}`, "status");
    this.bar.hidden = false;
    if (progress === null) this.bar.removeAttribute("value");
    else this.bar.value = progress;
  }

  say(text, role = "alert") {
    this.node.setAttribute("role", role);
    setText(this.text, text);
    this.bar.hidden = true;
    this.node.hidden = false;
  }
}
