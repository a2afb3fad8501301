/** The line over the picture that says why it is not up to date. */

import { element, setText, textButton } from "../dom.js";

export class Status {
  /** @param {() => void} undo */
  constructor(undo) {
    this.text = element("span");
    this.bar = element("progress", { "aria-label": "Progress" });
    this.back = textButton("Go back", undo, { title: "Undo the last change (Ctrl Z)" });
    this.node = element("div", { class: "sl-status", "data-testid": "status" }, this.text, this.bar, this.back);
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

  /** The settings gave no run. Presenter mode hides the fields, so there the reason stands here. */
  outdated(problem, presenting, undoable) {
    const kept = "This is the last picture that worked.";
    if (presenting) this.say(`${problem} ${kept}`);
    else this.say(kept, "status");
    this.back.hidden = !undoable;
  }

  say(text, role = "alert") {
    this.back.hidden = true;
    this.node.setAttribute("role", role);
    setText(this.text, text);
    this.bar.hidden = true;
    this.node.hidden = false;
  }
}
