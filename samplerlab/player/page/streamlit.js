/** The player and the slider as Streamlit mounts them. */

import { Player } from "../player.js";
import { Slider } from "./slider.js";
import { unpack } from "../unpack.js";

// One player outlives the page's reruns, so that a mistyped formula costs no position or zoom.
let player = null;
let owner = null;
const sliders = new WeakMap();

// Streamlit adds a history entry for each change of the link, and one drag makes dozens.
const pushState = history.pushState.bind(history);
let retry = 0;
history.pushState = function keepOneEntry(state, title, address) {
  clearTimeout(retry);
  if (new URL(address, location.href).pathname !== location.pathname) {
    pushState(state, title, address);
    return;
  }
  try {
    history.replaceState(state, title, address);
  } catch {
    // Safari refuses when changes come too fast.
    retry = setTimeout(() => keepOneEntry(state, title, address), 1000);
  }
};

// A restarted server has forgotten the page's controls, and would drop the first change made to
// one. An empty change has it draw the page again from the link.
const app = document.querySelector("[data-testid=stApp]");
new MutationObserver(() => {
  if (app.dataset.testConnectionState === "CONNECTED") owner?.setTriggerValue("set", {});
}).observe(app, { attributeFilter: ["data-test-connection-state"] });

// A laptop on the room's network is not a secure origin, so the copy buttons find no clipboard.
if (!navigator.clipboard) {
  const writeText = async (text) => {
    const fill = (event) => {
      event.clipboardData.setData("text/plain", text);
      event.preventDefault();
    };
    document.addEventListener("copy", fill);
    const copied = document.execCommand("copy");
    document.removeEventListener("copy", fill);
    if (!copied) throw new Error("The browser refused to copy.");
  };
  Object.defineProperty(navigator, "clipboard", { value: { writeText } });
}

async function renderPlayer(component) {
  owner = component;
  player ??= new Player((change) => owner.setTriggerValue("set", change));
  player.attach(component.parentElement);
  const scene = unpack(component.data);
  // Once an example is picked, Space and P are meant for the player and not for the picker.
  const picking = document.activeElement?.matches(".st-key-header input[aria-expanded=false]");
  if (picking && scene.subject !== player.scene?.subject) player.node.focus({ preventScroll: true });
  await (scene.run === player.scene?.run ? player.refresh() : player.show(scene));
}

function renderSlider({ parentElement, data, setStateValue }) {
  if (!sliders.has(parentElement)) sliders.set(parentElement, new Slider());
  const slider = sliders.get(parentElement);
  slider.send = (text, time) => setStateValue("set", { text, time, visit: data.visit });
  if (slider.node.parentNode !== parentElement) parentElement.append(slider.node);
  slider.show(data);
}

export function render(component) {
  if (component.name === "player") renderPlayer(component);
  else renderSlider(component);
}

export function remove({ name, parentElement }) {
  if (name === "player" && player?.node.parentNode === parentElement) player.detach();
}
