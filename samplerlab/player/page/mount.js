/** The player and the sliders in the places that Streamlit gives them, fed by one connection. */

import { iconButton, setAttribute } from "../dom.js";
import { count } from "../numerals.js";
import { Player } from "../player.js";
import { unpack } from "../unpack.js";
import "./clipboard.js";
import "./line_breaks.js";
import { Live } from "./live.js";
import { toggleQr } from "./qr.js";
import { skipLinks } from "./skip.js";
import { Slider } from "./slider.js";
import { Status } from "./status.js";

const TROUBLE = {
  lost: "The connection to the server is lost. Trying again…",
  forgotten: "The server has restarted. Setting this page up again…",
  refused: "That text is longer than a link can hold, so it was not used.",
};
/** Settings that a button of the player can change while the axes stay. */
const TUNING = ["present", "predict", "view", "panel", "pin", "M"];

const act = (word) => live.ask({ act: word });
const status = new Status(() => act("undo"));
const live = new Live({ position: () => player.position, news, trouble });
// One player outlives the page's reruns, so that a mistyped formula costs no position or zoom.
const player = new Player({
  live: true,
  change(changes) {
    const texts = Object.entries(changes).map(([name, value]) => [name, String(value)]);
    live.change(Object.fromEntries(texts), { tuning: texts.every(([name]) => TUNING.includes(name)) });
  },
  act,
  cross: (to, open) => live.ask({ to, open }),
  hand: {
    hold: () => live.hold(),
    move: (setting, text) => live.change({ [setting]: text }, { tuning: true, sliding: true }),
    letGo: () => live.letGo(),
  },
  showQr: toggleQr,
});
const history = {
  undo: iconButton("undo", "Undo", "Ctrl Z", () => act("undo")),
  redo: iconButton("redo", "Redo", "Ctrl Shift Z", () => act("redo")),
};
const historySlots = document.getElementsByClassName("sl-history");
const slots = document.getElementsByClassName("sl-slot");
const sliders = new Map(); // by setting
const skip = skipLinks({
  "Skip to the main slider": () => sliders.get(latest.main)?.range,
  "Skip to the player": () => player.node,
});
let screen = null; // the player's component
/** `scene` is the last good picture, and `problem` is set if later settings gave none. */
let latest = { route: null, sliders: {}, scene: null, problem: null };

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
  // On the way through a lesson, the wall keeps even another page's picture.
  const kept = state.route === latest.route || state.moved || state.ways?.lesson ? latest.scene : null;
  const scene = picture ? unpack(picture) : kept;
  const problem = "picture" in state ? (state.problem ?? null) : latest.problem;
  latest = { route: state.route, sliders: state.sliders, main: state.main, scene, problem };
  sliders.forEach(showSlider);
  if (state.redraw && state.route === screen?.data.route) redraw();
  if (!("picture" in state)) return;
  for (const [word, button] of Object.entries(history)) setAttribute(button, "aria-disabled", !state.ways[word]);
  player.ways = state.ways;
  if (picture) player.tuned = tuned(state, scene);
  status.clear();
  showPicture();
}

/** The slider or handle that was last moved, or else the one in focus, with its value in this picture. */
function tuned({ sliders: specs, focus }, { panels }) {
  const name = live.tuned ?? focus;
  const short = (value) => (Number.isInteger(value) ? count(value) : Number(value.toPrecision(4)));
  if (Object.hasOwn(specs, name)) return specs[name].value === null ? "" : `${specs[name].label} = ${short(specs[name].value)}`;
  const handle = panels.flatMap(({ handles }) => handles).find(({ setting }) => setting === name);
  return handle ? `${handle.label} = ${[handle.x, ...(handle.up ? [handle.y] : [])].map(short).join(", ")}` : "";
}

function showSlider(slider) {
  const known = latest.route === screen?.data.route && Object.hasOwn(latest.sliders, slider.name);
  if (known) slider.show(latest.sliders[slider.name]);
}

async function showPicture() {
  try {
    const { route, scene, problem } = latest;
    // A lesson's next picture need not wait until Streamlit has drawn the controls of its page.
    if (!screen || (route !== screen.data.route && !(route && screen.data.route && player.node.isConnected))) return;
    if (!scene && !player.ways?.lesson) {
      player.detach();
      return;
    }
    if (scene && problem !== null) status.outdated(problem, player.presenting, player.ways.undo);
    player.attach(screen.parentElement);
    // Once an example is picked, Space and P are meant for the player and not for the picker.
    const picking = document.activeElement?.matches(".st-key-header input[aria-expanded=false]");
    if (picking && scene?.subject !== player.scene?.subject) player.node.focus({ preventScroll: true });
    await (!scene || scene === player.scene ? player.refresh() : player.show(scene));
  } catch (error) {
    console.error(error);
    status.say("The picture could not be drawn. Reload the page.");
  }
}

/** Put a slider into each of the empty places that Streamlit has drawn. */
function fillSlots() {
  if (historySlots[0]?.firstChild === null) historySlots[0].append(history.undo, history.redo);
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
  if (data.route !== screen?.data.route && data.route !== latest.route) player.detach();
  screen = component;
  skip.hidden = !data.route;
  if (status.node.parentNode !== parentElement) parentElement.prepend(status.node);
  live.join(data.visit, data.route);
  fillSlots();
  sliders.forEach(showSlider);
  showPicture();
}

export function unmount({ parentElement }) {
  if (player.node.parentNode === parentElement) player.detach();
}
