/** The player in an exported web page, where the scene is part of the file. */

import { Player } from "./player.js";
import { unpack } from "./unpack.js";

const text = atob(document.getElementById("scene").textContent);
const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
const scene = unpack(bytes);
export const player = new Player();
document.title = `${scene.title} · Sampler Lab`;
player.attach(document.body);
player.show(scene);
