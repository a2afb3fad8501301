/** The player's keyboard. Its keys work anywhere on the page, unless a control needs them. */

const ONE_LINE = "input:not([type=range], [type=checkbox], [type=radio])";
const USES_ALL = `textarea, select, input[aria-expanded=true],
  [role=dialog], [role=listbox], [role=menu], [data-testid=stPopoverBody]`;
const USES_ARROWS = "input, [role=radio], [role=tab], [role=slider]";
const USES_SPACE = "button, summary, a, [type=checkbox], [type=radio]";

/** @param {KeyboardEvent} event */
export function handleKey(event, player) {
  const { target, key } = event;
  if (event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey) return;
  if (target.closest?.(USES_ALL)) return;
  if (!/^(Page|Escape)/.test(key) && target.closest?.(ONE_LINE)) return;
  if (/^(Arrow|Home|End)/.test(key) && target.closest?.(USES_ARROWS)) return;
  if (key === " " && target.closest?.(USES_SPACE)) return;
  const { clock } = player;
  const stride = event.shiftKey ? 10 : 1;
  const timed = {
    " ": () => clock.toggle(),
    ArrowLeft: () => clock.move(-stride),
    ArrowRight: () => clock.move(stride),
    // A clicker sends these two. It has no other button to start again with.
    PageUp: () => clock.move(-1),
    PageDown: () => clock.move(clock.step === clock.steps ? 1 - clock.steps : 1),
    Home: () => clock.seek(0),
    End: () => clock.move(clock.steps),
  };
  // With nothing to step, a clicker still must not move the slider that has the focus.
  const ignore = target.matches?.("[type=range]") && (() => {});
  const still = { PageUp: ignore, PageDown: player.concealed ? () => player.reveal() : ignore };
  const action = {
    ...(clock.steps ? timed : still),
    p: () => player.present(!player.presenting),
    r: player.concealed && (() => player.reveal()),
    Escape: player.presenting && (() => player.present(false)),
  }[key.length === 1 ? key.toLowerCase() : key];
  if (!action) return;
  event.preventDefault();
  event.stopPropagation();
  action();
}
