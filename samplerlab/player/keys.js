/** The player's keyboard. Its keys work anywhere on the page, unless a control needs them. */

const ONE_LINE = "input:not([type=range], [type=checkbox], [type=radio])";
const USES_ALL = `textarea, select, input[aria-expanded=true],
  [role=dialog], [role=listbox], [role=menu], [data-testid=stPopoverBody]`;
const USES_ARROWS = "input, [role=radio], [role=tab], [role=slider]";
const USES_SPACE = "button, summary, a, [type=checkbox], [type=radio]";

/** What the mouse last put the focus on. Whoever uses the mouse means the keys for the run. */
let clicked = null;
addEventListener("pointerup", () => (clicked = document.activeElement), true);
addEventListener("focusin", () => (clicked = null), true);

function runKeys({ clock }, stride) {
  return {
    " ": () => clock.toggle(),
    ArrowLeft: () => clock.move(-stride),
    ArrowRight: () => clock.move(stride),
    // A clicker sends these two. It has no other button to start again with.
    PageUp: () => clock.move(-1),
    PageDown: () => clock.move(clock.step === clock.steps ? 1 - clock.steps : 1),
    Home: () => clock.seek(0),
    End: () => clock.move(clock.steps),
  };
}

function actionOf(player, key, shift, target) {
  const { page, clock, scene } = player;
  const act = (word) => page.act && (() => page.act(word));
  const reveal = player.concealed && (() => player.reveal());
  // With nothing to step, a clicker still must not move the slider that has the focus.
  const ignore = target.matches?.("[type=range]") && (() => {});
  return {
    ...(clock.steps ? runKeys(player, shift ? 10 : 1) : { PageUp: ignore, PageDown: reveal || ignore }),
    ...(player.ways?.lesson && { PageUp: act("previous"), PageDown: reveal || act("next") }),
    ...(scene?.panels[key - 1] && { [key]: () => player.enlarge(Number(key)) }),
    n: act(shift ? "previous" : "next"),
    k: page.live && (shift ? () => page.change({ pin: "" }) : act("pin")),
    q: page.showQr,
    p: () => player.present(!player.presenting),
    r: reveal,
    Escape: player.tip.open ? () => player.tip.show(null) : player.presenting && (() => player.present(false)),
  }[key];
}

/** @param {KeyboardEvent} event */
export function handleKey(event, player) {
  const { target, shiftKey } = event;
  const key = event.key?.length === 1 ? event.key.toLowerCase() : event.key;
  if (event.defaultPrevented || event.altKey || player.scene?.showreel && key.length === 1 && key !== " ") return;
  if (target.closest?.(USES_ALL)) return;
  if (!/^(Page|Escape)/.test(key) && target.closest?.(ONE_LINE)) return;
  if (target.closest?.("dialog") && !/^(q|Page)/.test(key)) return;
  if (target !== clicked) {
    if (/^(Arrow|Home|End)/.test(key) && target.closest?.(USES_ARROWS)) return;
    if (key === " " && target.closest?.(USES_SPACE)) return;
  }
  const word = { z: shiftKey ? "redo" : "undo", y: "redo" }[key];
  const edit = word && player.page.live && (() => player.page.act(word));
  const action = event.ctrlKey || event.metaKey ? edit : actionOf(player, key, shiftKey, target);
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  if (target === clicked && !target.matches(ONE_LINE)) target.blur();
  if (key.startsWith("Page")) target.closest?.("dialog")?.close();
  action();
}
