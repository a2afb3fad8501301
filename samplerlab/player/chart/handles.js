/** The points of a chart that can be dragged. See `Handle` in scene/model.py. */

import { element, setAttribute, setText } from "../dom.js";

/** A grip's value at a place. */
function valueAt({ places, values }, place) {
  let i = 1;
  while (i < places.length - 1 && places[i] < place) i++;
  const share = Math.max(0, Math.min(1, (place - places[i - 1]) / (places[i] - places[i - 1]) || 0));
  return values[i - 1] + share * (values[i] - values[i - 1]);
}

/** That value with no more digits than a move by one `pixel` changes. */
function textAt(grip, place, pixel) {
  const value = valueAt(grip, place);
  if (grip.whole) return String(Math.round(value));
  const [low, high] = [grip.values[0], grip.values.at(-1)].sort((a, b) => a - b);
  const change = Math.abs(valueAt(grip, place + pixel) - valueAt(grip, place - pixel)) / 2;
  const unit = 10 ** Math.floor(Math.log10(change));
  const rounded = unit ? Number((Math.round(value / unit) * unit).toPrecision(14)) : value;
  return String(Number(Math.max(low, Math.min(high, rounded)).toPrecision(12)));
}

/**
 * @typedef {object} Hand
 * @property {() => void} hold
 * @property {(setting: string, text: string) => void} move
 * @property {() => void} letGo
 */
class Knob {
  /** @param {Hand} hand */
  constructor(setting, hand) {
    this.hand = hand;
    this.label = element("span");
    // The keyboard and screen readers have the setting's own control.
    const attributes = { class: "sl-handle", "data-testid": "handle", "data-setting": setting, "aria-hidden": true };
    this.node = element("div", attributes, this.label);
    this.node.onpointerdown = (event) => event.button || this.grab(event);
    this.node.onpointermove = (event) => this.drag && this.move(event);
    this.node.onlostpointercapture = () => this.release();
  }

  /** `area` is the plotting area, and `scales` map into it. `shift` is null while it has no place. */
  place(spec, area, scales, shift) {
    Object.assign(this, { spec, area, scales, shift });
    const { node } = this;
    if (this.drag) return;
    node.toggleAttribute("hidden", shift === null);
    setText(this.label, spec.label);
    setAttribute(node, "title", `Drag to change ${spec.label}`);
    setAttribute(node, "data-moves", (spec.across ? "x" : "") + (spec.up ? "y" : ""));
    node.style.setProperty("--color", `var(--sl-${spec.color})`);
    this.put(scales.x(spec.x + shift), scales.y(spec.y));
  }

  /** Off the axes, it waits at their edge. */
  put(x, y) {
    const { left, top, width, height } = this.area;
    this.at = [Math.max(0, Math.min(width, x)), Math.max(0, Math.min(height, y))];
    this.node.style.translate = `${Math.round(left + this.at[0])}px ${Math.round(top + this.at[1])}px`;
    this.node.classList.toggle("sl-flipped", this.at[0] > 0.8 * width);
  }

  /** The axes may follow the drag, so it goes on by the scales that it began with. */
  grab(event) {
    event.preventDefault();
    this.node.setPointerCapture(event.pointerId);
    this.node.classList.add("sl-held");
    const { spec, scales, shift, at } = this;
    this.drag = { spec, scales, shift, at, from: [event.clientX, event.clientY] };
    this.hand.hold();
  }

  move(event) {
    const { spec, scales, shift, at, from } = this.drag;
    const pixels = [at[0] + (spec.across ? event.clientX - from[0] : 0), at[1] + (spec.up ? event.clientY - from[1] : 0)];
    const [x, y] = [[spec.across, scales.x, shift], [spec.up, scales.y, 0]].map(([grip, scale, offset], i) => {
      const placeOf = (pixel) => {
        const value = scale.low + (pixel - scale.origin) / scale.factor;
        return (scale.log ? 10 ** value : value) - offset;
      };
      return grip && textAt(grip, placeOf(pixels[i]), placeOf(pixels[i] + 1) - placeOf(pixels[i]));
    });
    const text = spec.text ? spec.text.replace("{x}", x).replace("{y}", y) : (x ?? y);
    this.put(...pixels);
    if (text !== this.drag.text) this.hand.move(spec.setting, (this.drag.text = text));
  }

  release() {
    if (!this.drag) return;
    const moved = "text" in this.drag;
    this.drag = null;
    this.node.classList.remove("sl-held");
    if (!moved) this.place(this.spec, this.area, this.scales, this.shift);
    this.hand.letGo();
  }
}

/** What is added to a handle's x at this moment; null if the figure that it rides on is absent. */
function shiftOf({ rides }, layers, step) {
  if (!rides) return 0;
  const { shift, at } = layers.find(({ name }) => name === rides) ?? {};
  return shift?.[typeof at === "number" ? 0 : step - 1] ?? null;
}

/** The handles of one panel. */
export class Handles {
  /**
   * @param {import("./panel.js").Panel} panel
   * @param {Hand} hand
   */
  constructor(panel, hand) {
    this.panel = panel;
    this.hand = hand;
    this.knobs = new Map();
  }

  place(step) {
    const { spec, backdrop, body } = this.panel;
    for (const [setting, knob] of this.knobs) {
      if (knob.drag || spec.handles.some((handle) => handle.setting === setting)) continue;
      knob.node.remove();
      this.knobs.delete(setting);
    }
    if (!spec.handles.length || !backdrop.area) return;
    const scales = backdrop.scales(backdrop.area.width, backdrop.area.height);
    for (const handle of spec.handles) {
      if (!this.knobs.has(handle.setting)) {
        this.knobs.set(handle.setting, new Knob(handle.setting, this.hand));
        body.append(this.knobs.get(handle.setting).node);
      }
      this.knobs.get(handle.setting).place(handle, backdrop.area, scales, shiftOf(handle, spec.layers, step));
    }
  }

  remove() {
    this.knobs.forEach((knob) => knob.release());
  }
}
