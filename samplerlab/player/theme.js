/** The colours and type size that the style sheet gives an element, for drawing on a canvas. */

/**
 * @typedef {object} Theme
 * @property {(role: string) => string} color
 * @property {string} font
 * @property {number} fontSize
 * @property {string} key Differs between themes that look different.
 */

/** @returns {Theme} */
export function themeOf(root) {
  // The page around the player sets the text colour, and light text means a dark page.
  const [red, green, blue] = (getComputedStyle(root).color.match(/[\d.]+/g) ?? []).map(Number);
  const dark = red + green + blue > 3 * 128;
  root.classList.toggle("sl-dark", dark);
  const style = getComputedStyle(root);
  const colors = new Map();
  return {
    color(role) {
      if (!colors.has(role)) colors.set(role, style.getPropertyValue(`--sl-${role}`).trim());
      return colors.get(role);
    },
    font: style.fontFamily,
    fontSize: parseFloat(style.fontSize),
    key: `${dark} ${style.fontSize} ${document.fonts.check(`1em ${style.fontFamily}`)}`,
  };
}

/** The red, green and blue of a colour written #rrggbb. */
export const channels = (hex) => [1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16));
