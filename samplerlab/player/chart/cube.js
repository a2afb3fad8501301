/** The backdrop of a three-dimensional panel: the unit cube, turned by dragging or arrow keys. */

import { textButton } from "../dom.js";
import { label, style, trace } from "./pen.js";

const TURNS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

export class Cube {
  /** @param {() => void} moved Called when the user has turned it. */
  constructor(node, moved) {
    this.moved = moved;
    this.zoomed = false;
    node.tabIndex = 0;
    node.classList.add("sl-cube");
    node.onpointerdown = (event) => node.setPointerCapture(event.pointerId);
    node.onpointermove = (event) => {
      if (event.buttons) this.turn(-event.movementX / 200, event.movementY / 200);
    };
    node.onkeydown = (event) => {
      if (!(event.key in TURNS)) return;
      event.preventDefault();
      this.turn(...TURNS[event.key].map((sign) => sign * 0.02));
    };
  }

  turn(yaw, pitch) {
    this.yaw += yaw;
    this.pitch = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, this.pitch + pitch));
    this.moved();
  }

  lookAlong([x, y, z]) {
    this.yaw = Math.atan2(y, x);
    this.pitch = Math.atan2(z, Math.hypot(x, y));
  }

  draw(panel, theme, width, height) {
    const views = Object.entries(panel.cube);
    if (JSON.stringify(views) !== this.views) {
      this.views = JSON.stringify(views);
      this.lookAlong(views[0][1]);
      this.buttons = views.map(([name, direction]) =>
        textButton(name, () => {
          this.lookAlong(direction);
          this.moved();
        }),
      );
    }
    this.area = { left: 0, top: 0, width, height };
  }

  scales(width, height) {
    const size = Math.min(width, height) / 1.76; // the cube's diagonal just fits
    const [cos, sin] = [Math.cos(this.yaw), Math.sin(this.yaw)];
    const [up, lean] = [Math.cos(this.pitch), Math.sin(this.pitch)];
    const project = (x, y, z) => [
      width / 2 + size * ((y - 0.5) * cos - (x - 0.5) * sin),
      height / 2 - size * ((z - 0.5) * up - ((x - 0.5) * cos + (y - 0.5) * sin) * lean),
    ];
    return { x: Number, y: Number, project };
  }

  /** Draw the twelve edges, and name the three axes. */
  decorate(view) {
    const corner = (bits) => view.project(bits & 1, (bits >> 1) & 1, (bits >> 2) & 1);
    style(view, { color: "muted", width: 1 });
    for (let from = 0; from < 8; from++) {
      for (const bit of [1, 2, 4].filter((b) => !(from & b))) {
        const ends = [corner(from), corner(from | bit)];
        trace(view.context, (i) => ends[i][0], (i) => ends[i][1], 0, 2);
        view.context.stroke();
      }
    }
    style(view, { color: "target" });
    ["1st", "2nd", "3rd"].forEach((name, axis) => label(view, name, ...corner(1 << axis)));
  }
}
