/** How the whole run came out: simulated beside exact figures, and the verdict. */

import { element, textButton } from "./dom.js";

const ERROR_HELP = "± is one Monte Carlo standard error";

export function figuresTable(scene, concealed) {
  const head = [scene.steps ? "Whole run" : "Figure", ...scene.columns].map((text) => element("th", { scope: "col" }, text));
  const rows = scene.figures.map(({ label, simulated, error, exact }) => {
    const spread = element("small", { title: ERROR_HELP }, error && ` ${error}`);
    return element(
      "tr",
      {},
      element("th", { scope: "row" }, label),
      element("td", {}, ...(concealed ? ["?"] : [simulated, spread])),
      element("td", {}, concealed ? "?" : exact),
    );
  });
  const top = element("thead", {}, element("tr", {}, ...head));
  return element("table", {}, top, element("tbody", {}, ...rows));
}

/** @param {((change: object) => void) | undefined} send Without it, no fix is offered. */
export function verdictItems(scene, send) {
  const findings = scene.findings.map(({ code, title, message, fix }) => {
    const heading = element("div", {}, element("strong", {}, `⚠ ${title}`));
    if (fix && send) heading.append(textButton(fix.label, () => send(fix.settings)));
    return element("div", { class: "sl-finding", "data-code": code }, heading, message);
  });
  const sound = element("div", { class: "sl-sound" }, element("strong", {}, "✓ "), scene.verdict);
  const notes = scene.notes.map((note) => element("p", {}, note));
  return [...(findings.length ? findings : [sound]), ...notes];
}

export function questionItems(reveal) {
  return [
    element("p", {}, "What will happen? Make your prediction, then step, play or reveal."),
    textButton("Reveal", reveal, { class: "sl-button sl-primary", title: "Reveal (R)" }),
  ];
}
