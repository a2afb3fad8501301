/** The panels as they stand, saved as one PNG. */

import { element } from "./dom.js";

const RATIO = 2;
const MARGIN = 12;

export async function savePicture({ grid, panels, theme, moment }, fileName) {
  for (const panel of panels) {
    panel.fit(RATIO);
    panel.paint(moment);
  }
  const whole = grid.getBoundingClientRect();
  const [width, height] = [whole.width, whole.height].map((side) => RATIO * (side + 2 * MARGIN));
  const canvas = element("canvas", { width, height });
  const context = canvas.getContext("2d");
  context.fillStyle = theme.color("paper");
  context.fillRect(0, 0, width, height);
  context.scale(RATIO, RATIO);
  context.translate(MARGIN - whole.left, MARGIN - whole.top);
  context.textBaseline = "middle";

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
  element("a", { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
