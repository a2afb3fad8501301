/** The line over the picture: Previous and Next, what this is about, and the value being tuned. */

import { element, iconButton, setAttribute, setChildren, setText } from "./dom.js";
import { explained } from "./terms.js";

/**
 * @typedef {object} Ways See `Desk.ways` in server/desk.py.
 * @property {boolean} previous
 * @property {boolean} next
 * @property {object | null} lesson
 */
export class Banner {
  /** @param {import("./player.js").Page} page */
  constructor({ act, live }) {
    this.previous = iconButton("previous", "Previous", "", () => act("previous"));
    this.next = iconButton("next", "Next", "", () => act("next"));
    this.leave = iconButton("close", "Leave the lesson", "", () => act("leave"));
    this.count = element("span", { class: "sl-count", "data-testid": "slide" });
    this.text = element("p", { "data-testid": "caption", "aria-live": "polite" });
    this.tuned = element("output", { class: "sl-tuned", "data-testid": "tuned", "aria-live": "off" });
    const ways = act ? [this.previous, this.count, this.next] : [];
    this.node = element("div", { class: "sl-banner" }, ...ways, this.text, this.tuned, ...(live ? [this.leave] : []));
  }

  /** @param {Ways | undefined} ways */
  set(text, terms, ways, tuned) {
    const lesson = ways?.lesson;
    const keys = lesson ? ["Page Up", "Page Down"] : ["Shift N", "N"];
    ["Previous", "Next"].forEach((word, i) => {
      const [button, label] = [this[word.toLowerCase()], `${word} ${lesson ? "in the lesson" : "example"}`];
      setAttribute(button, "aria-label", label);
      setAttribute(button, "title", `${label} (${keys[i]})`);
      setAttribute(button, "aria-disabled", !ways?.[word.toLowerCase()]);
    });
    this.leave.toggleAttribute("hidden", !lesson);
    setText(this.count, lesson ? `${lesson.slide}/${lesson.slides}` : "");
    setAttribute(this.count, "title", lesson?.title ?? "");
    setChildren(this.text, explained(text, lesson?.terms ?? terms));
    setText(this.tuned, tuned);
  }
}
