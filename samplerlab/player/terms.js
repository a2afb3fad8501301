/** Terms that explain themselves on hover, tap or focus. The words are those of glossary/. */

import { element, setText } from "./dom.js";

const GAP = 6; // pixels between a term and its explanation, and between that and the window's edge

export function term(text, meaning) {
  return meaning ? element("span", { class: "sl-term", tabindex: 0, role: "term", "aria-description": meaning }, text) : new Text(text);
}

/**
 * A text as nodes, with the first use of each term marked.
 * @param {[string, string][]} terms Spellings, each with its meaning.
 */
export function explained(text, terms = []) {
  const places = terms.map(([spelling, meaning]) => ({ at: placeOf(spelling, text), spelling, meaning }));
  const nodes = [];
  let done = 0;
  for (const { at, spelling, meaning } of places.sort((a, b) => a.at - b.at || b.spelling.length - a.spelling.length)) {
    if (at < done) continue;
    nodes.push(new Text(text.slice(done, at)), term(spelling, meaning));
    done = at + spelling.length;
  }
  return [...nodes, new Text(text.slice(done))];
}

function placeOf(spelling, text) {
  const letter = (i) => /\p{L}/u.test(text[i] ?? "");
  let at = text.indexOf(spelling);
  while (at >= 0 && (letter(at - 1) || letter(at + spelling.length))) at = text.indexOf(spelling, at + 1);
  return at;
}

/** The one box that shows the meaning of whichever term in `root` is pointed at. */
export class Tip {
  constructor(root) {
    this.node = element("div", { class: "sl-tip", role: "tooltip", hidden: "" });
    const follow = ({ target }) => target !== this.node && this.show(target.closest(".sl-term"));
    for (const kind of ["pointerover", "focusin", "click"]) root.addEventListener(kind, follow);
    root.addEventListener("pointerleave", ({ pointerType }) => pointerType === "touch" || this.show(null));
    root.addEventListener("focusout", () => this.show(null));
    root.append(this.node);
  }

  get open() {
    return !this.node.hidden;
  }

  /** Its term may have moved, or gone. */
  refresh() {
    this.show(this.about?.isConnected ? this.about : null);
  }

  show(about) {
    const { node } = this;
    if (!about && !this.open) return;
    this.about = about;
    node.hidden = !about;
    if (!about) return;
    setText(node, about.getAttribute("aria-description"));
    const [{ left, top, bottom }, { width, height }] = [about, node].map((each) => each.getBoundingClientRect());
    const x = Math.max(GAP, Math.min(left, document.documentElement.clientWidth - width - GAP));
    node.style.translate = `${x}px ${top - height > 2 * GAP ? top - height - GAP : bottom + GAP}px`;
  }
}
