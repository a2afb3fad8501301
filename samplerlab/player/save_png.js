/** The panels as they stand, saved as one PNG. */

import { element } from "./dom.js";

const RATIO = 2;
const MARGIN = 12;

/** What is shown, in one line. */
export const headline = ({ title, set_up }) => [title, set_up].filter(Boolean).join(": ");

export async function savePicture({ grid, theme, moment, scene }) {
  const { panels } = grid;
  grid.fit(RATIO);
  grid.paint(moment);
  const whole = grid.node.getBoundingClientRect();
  const line = 2 * theme.fontSize; // the room for the set-up, on top
  const [width, height] = [whole.width, whole.height + line].map((side) => RATIO * (side + 2 * MARGIN));
  const canvas = element("canvas", { width, height });
  const context = canvas.getContext("2d");
  context.fillStyle = theme.color("paper");
  context.fillRect(0, 0, width, height);
  context.scale(RATIO, RATIO);
  context.textBaseline = "middle";
  context.font = `600 ${1.15 * theme.fontSize}px ${theme.font}`;
  context.fillStyle = theme.color("target");
  context.fillText(headline(scene), MARGIN, MARGIN + line / 3, whole.width);
  context.translate(MARGIN - whole.left, MARGIN + line - whole.top);

  const place = (image, node) => {
    const box = node.getBoundingClientRect();
    context.drawImage(image, box.left, box.top, box.width, box.height);
  };
  const write = (node) => {
    if (!node.textContent) return;
    const range = document.createRange();
    range.selectNode(node.lastChild);
    const box = range.getBoundingClientRect();
    const { fontWeight, fontSize, color } = getComputedStyle(node);
    context.font = `${fontWeight} ${fontSize} ${theme.font}`;
    context.fillStyle = color;
    context.fillText(node.textContent, box.left, box.top + box.height / 2, box.width);
  };
  panels.forEach((panel) => {
    for (const drawing of panel.node.querySelectorAll("canvas")) place(drawing, drawing);
    [...panel.heading.children, panel.note].forEach(write);
  });

  const href = URL.createObjectURL(await new Promise((resolve) => canvas.toBlob(resolve)));
  element("a", { href, download: `${scene.route}.png` }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
