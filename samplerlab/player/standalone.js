/** The player in an exported web page, which holds one scene, a reel of them, or a lesson. See exports.py. */

import { Lesson } from "./course/lesson.js";
import { fromBase64, Reel } from "./course/reel.js";
import { Tuner } from "./course/tuner.js";
import { Player } from "./player.js";
import { unpack } from "./unpack.js";

const { id: kind, textContent: text } = document.querySelector("#scene, #reel, #lesson");
export const tuner = kind === "scene" ? null : new Tuner();
const lesson = kind === "lesson" ? new Lesson(JSON.parse(new TextDecoder().decode(fromBase64(text))), tuner) : null;
export const player = new Player({ hand: tuner?.hand, act: lesson && ((word) => lesson.act(word)) });
tuner?.join(player);
player.attach(document.body);
if (tuner) player.refresh(); // It stays folded away until its first scene is inflated.

if (lesson) await lesson.begin();
else if (tuner) {
  const reel = new Reel(text);
  tuner.open(reel, await reel.scene(reel.opening));
} else player.show(unpack(fromBase64(text)));
document.title = [(player.ways?.lesson ?? player.scene)?.title, "Sampler Lab"].filter(Boolean).join(" · ");
