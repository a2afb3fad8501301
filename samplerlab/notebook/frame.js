/** Inside a notebook's frame: take the notebook's theme, and be as tall as the player. */

const LOOK_EVERY = 500; // milliseconds
const { body, documentElement: root } = document;

/** The notebook's theme need not be the system's. Light text means a dark notebook. */
function followTheme() {
  const [red, green, blue] = (parent.getComputedStyle(frameElement).color.match(/[\d.]+/g) ?? []).map(Number);
  const dark = red + green + blue > 3 * 128;
  const scheme = dark ? "dark" : "light";
  if (scheme === root.style.colorScheme) return;
  root.style.colorScheme = scheme;
  body.style.color = dark ? "#fafafa" : "#1d2330";
  body.style.background = dark ? "#0e1117" : "#fff";
  dispatchEvent(new Event("resize")); // The player then paints itself afresh.
}

function fit() {
  const { height } = root.getBoundingClientRect();
  const shown = body.offsetWidth && body.querySelector(".sl-player:not(.sl-presenting)");
  if (shown) frameElement.style.height = `${Math.ceil(height)}px`;
}

// It is null where a notebook keeps its outputs' frames from reaching it.
if (frameElement) {
  followTheme();
  // No event is sure to tell of a new theme.
  setInterval(followTheme, LOOK_EVERY);
  new ResizeObserver(() => requestAnimationFrame(fit)).observe(body);
}
