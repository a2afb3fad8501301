/** The page's first stops for the Tab key, which lead past its header. */

import { element } from "../dom.js";

/** @param {Record<string, () => HTMLElement | undefined>} targets By the words of their links. */
export function skipLinks(targets) {
  const links = Object.entries(targets).map(([words, find]) => {
    const onclick = (event) => {
      event.preventDefault();
      find()?.focus();
    };
    return element("a", { href: location.pathname, onclick }, words);
  });
  const node = element("nav", { class: "sl-skip", "aria-label": "Skip", hidden: "" }, ...links);
  document.body.prepend(node);
  return node;
}
