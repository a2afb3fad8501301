/** The player and the sliders in the places that Streamlit gives them, fed by one connection. */

import { Player } from "../player.js";
import { unpack } from "../unpack.js";
import "./clipboard.js";
import "./line_breaks.js";
import { Live } from "./live.js";
import { Slider } from "./slider.js";
import { Status } from "./status.js";

const TROUBLE = {
  lost: "The connection to the server is lost. Trying again…",
  forgotten: "The server has restarted. Setting this page up again…",
  refused: "That text is longer than a link can hold, so it was not used.",
};
/** Settings that a button of the player can change while the axes stay. */
const TUNING = ["present", "predict", "view", "M"];

const status = new Status();
const live = new Live({ position: () => player.position, news, trouble });
// One player outlives the page's reruns, so that a mistyped formula costs no position or zoom.
const player = new Player((changes) => {
  const texts = Object.entries(changes).map(([name, value]) => [name, String(value)]);
  live.change(Object.fromEntries(texts), { tuning: texts.every(([name]) => TUNING.includes(name)) });
});
const slots = document.getElementsByClassName("sl-slot");
const sliders = new Map(); // by setting
let screen = null; // the player's component
let latest = { route: null, sliders: {}, scene: null };

/** Ask Streamlit to draw the controls and messages again. */
const redraw = () => screen?.setTriggerValue("redraw", Date.now());

function trouble(problem) {
  status.say(TROUBLE[problem]);
  if (problem === "forgotten") redraw();
}

function news(state, picture) {
  if ("progress" in state) {
    status.working(state);
    return;
  }
  const kept = state.route === latest.route ? latest.scene : null;
  const scene = "picture" in state ? picture && unpack(picture) : kept;
  latest = { route: state.route, sliders: state.sliders, scene };
  sliders.forEach(showSlider);
  if (state.redraw) redraw();
  if ("picture" in state) {
    status.clear();
    showPicture();
  }
}

function showSlider(slider) {
  const known = latest.route === screen?.data.route && Object.hasOwn(latest.sliders, slider.name);
  if (known) slider.show(latest.sliders[slider.name]);
}

async function showPicture() {
  try {
    const { route, scene } = latest;
    if (route !== screen?.data.route) return;
    if (!scene) {
      player.detach();
      return;
    }
    player.attach(screen.parentElement);
    // Once an example is picked, Space and P are meant for the player and not for the picker.
    const picking = document.activeElement?.matches(".st-key-header input[aria-expanded=false]");
    if (picking && scene.subject !== player.scene?.subject) player.node.focus({ preventScroll: true });
    await (scene === player.scene ? player.refresh() : player.show(scene));
  } catch (error) {
    console.error(error);
    status.say("The picture could not be drawn. Reload the page.");
  }
}

/** Put a slider into each of the empty places that Streamlit has drawn. */
function fillSlots() {
  for (const [name, slider] of sliders) {
    if (slider.node.isConnected) continue;
    if (slider.held) live.letGo();
    sliders.delete(name);
  }
  for (const slot of slots) {
    if (slot.firstChild) continue;
    const slider = new Slider(slot.dataset.setting, live);
    sliders.set(slider.name, slider);
    slot.append(slider.node);
    showSlider(slider);
  }
}
new MutationObserver(fillSlots).observe(document.body, { childList: true, subtree: true });

export function mount(component) {
  const { data, parentElement } = component;
  if (data.route !== screen?.data.route) player.detach();
  screen = component;
  if (status.node.parentNode !== parentElement) parentElement.prepend(status.node);
  live.join(data.visit, data.route);
  fillSlots();
  sliders.forEach(showSlider);
  showPicture();
}

export function unmount({ parentElement }) {
  if (player.node.parentNode === parentElement) player.detach();
}
