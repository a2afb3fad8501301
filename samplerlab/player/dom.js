/** Making elements. Text goes in as text, never as markup. */

/**
 * @param {string} tag
 * @param {Record<string, any>} [attributes] Those named `on…` are event handlers.
 * @param {...(Node | string)} children
 * @returns {any}
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) made[name] = value;
    else made.setAttribute(name, value);
  }
  made.append(...children);
  return made;
}

/** Set an element's text, without making the browser lay it out again for nothing. */
export function setText(node, text) {
  if (node.textContent !== text) node.textContent = text;
}

/** Set an attribute, without making the browser work out the styles again for nothing. */
export function setAttribute(node, name, value) {
  if (node.getAttribute(name) !== String(value)) node.setAttribute(name, value);
}

/** Make a node's children like these, keeping each one that differs in no more than its text. */
export function setChildren(node, children) {
  const old = [...node.childNodes];
  children.forEach((child, i) => {
    if (!old[i]) node.append(child);
    else if (child instanceof Text && old[i] instanceof Text) setText(old[i], child.data);
    else if (!child.cloneNode().isEqualNode(old[i].cloneNode())) old[i].replaceWith(child);
    else {
      old[i].onclick = child.onclick;
      setChildren(old[i], [...child.childNodes]);
    }
  });
  old.slice(children.length).forEach((extra) => extra.remove());
}

const ICONS = {
  play: "M7 4v16l13-8z",
  pause: "M6 4h4v16H6zM14 4h4v16h-4z",
  restart: "M5 5h2.5v14H5zM19 5v14L8.5 12z",
  end: "M16.5 5H19v14h-2.5zM5 5v14l10.5-7z",
  back: "M15 5l1.8 1.8-5.2 5.2 5.2 5.2L15 19l-7-7z",
  forward: "M9 5L7.2 6.8l5.2 5.2-5.2 5.2L9 19l7-7z",
  previous: "M20 11H7.8l5.6-5.6L12 4l-8 8 8 8 1.4-1.4L7.8 13H20z",
  next: "M4 11h12.2l-5.6-5.6L12 4l8 8-8 8-1.4-1.4 5.6-5.6H4z",
  close: "M6.4 5L12 10.6 17.6 5 19 6.4 13.4 12l5.6 5.6-1.4 1.4-5.6-5.6L6.4 19 5 17.6l5.6-5.6L5 6.4z",
  enlarge: "M13 4h7v7h-2V6h-5zM4 13h2v5h5v2H4z",
  shrink: "M13 4h2v5h5v2h-7zM4 13h7v7H9v-5H4z",
  undo: "M9 4v4h5a6 6 0 010 12H8v-2h6a4 4 0 000-8H9v4L3 9z",
  redo: "M15 4v4h-5a6 6 0 000 12h6v-2h-6a4 4 0 010-8h5v4l6-5z",
  save: "M11 3h2v9l3.3-3.3 1.4 1.4L12 15.8l-5.7-5.7 1.4-1.4L11 12zM5 18h14v2H5z",
};

/** Give a button an icon, an accessible name and a tooltip that mentions its key. */
export function dress(button, icon, label, key = "") {
  const svg = document.createElementNS("http://www.w3.org/2000/svg", "svg");
  const path = document.createElementNS(svg.namespaceURI, "path");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("aria-hidden", "true");
  path.setAttribute("d", ICONS[icon]);
  svg.append(path);
  button.replaceChildren(svg);
  button.setAttribute("aria-label", label);
  button.title = key ? `${label} (${key})` : label;
  return button;
}

export function iconButton(icon, label, key, onclick) {
  return dress(element("button", { type: "button", class: "sl-icon", onclick }), icon, label, key);
}

export function textButton(label, onclick, attributes = {}) {
  return element("button", { type: "button", class: "sl-button", onclick, ...attributes }, label);
}

export const reducedMotion = () => matchMedia("(prefers-reduced-motion: reduce)").matches;
