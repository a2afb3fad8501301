/** How the whole run came out: simulated beside exact figures, and the verdict. */

import { element, textButton } from "./dom.js";
import { explained, term } from "./terms.js";

const spread = (error, meaning) => element("small", {}, ...explained(error && ` ${error}`, [["±", meaning]]));

/** The pinned run's value for a row, with its second column's where that is not the present one. */
function pinnedCell({ figures, columns }, now) {
  const { simulated = "–", error = "", exact = "" } = figures.find(({ label }) => label === now.label) ?? {};
  const other = simulated && exact && exact !== now.exact ? ` (${columns[1].toLowerCase()} ${exact})` : "";
  return element("td", { class: "sl-pinned" }, simulated || exact, spread(error), element("small", {}, other));
}

function pinnedHeading({ differs, findings }) {
  const text = [`Pinned: ${differs}`, ...findings.map((title) => `⚠ ${title}`)].join(" ");
  return element("th", { scope: "col", class: "sl-pinned", title: text }, element("div", {}, text));
}

export function figuresTable({ steps, columns, figures, pinned, meanings = {}, error_meaning }, concealed) {
  const head = [steps ? "Whole run" : "Figure", ...columns].map((text) => element("th", { scope: "col" }, text));
  const rows = figures.map((figure) =>
    element(
      "tr",
      {},
      element("th", { scope: "row" }, term(figure.label, Object.hasOwn(meanings, figure.label) && meanings[figure.label])),
      element("td", {}, ...(concealed ? ["?"] : [figure.simulated, spread(figure.error, error_meaning)])),
      element("td", {}, concealed ? "?" : figure.exact),
      ...(pinned ? [pinnedCell(pinned, concealed ? { label: figure.label } : figure)] : []),
    ),
  );
  const top = element("thead", {}, element("tr", {}, ...head, ...(pinned ? [pinnedHeading(pinned)] : [])));
  return element("table", {}, top, element("tbody", {}, ...rows));
}

/** @param {import("./player.js").Page} page Only what it can do is offered. */
export function verdictItems(scene, page) {
  const findings = scene.findings.map(({ code, title, message, fix }) => {
    const heading = element("div", {}, element("strong", {}, `⚠ ${title}`));
    const offer = scene.offers?.[code];
    if (fix && page.live) heading.append(textButton(fix.label, () => page.change(fix.settings)));
    if (offer && page.live) heading.append(textButton(offer.label, () => page.cross(offer.route, offer.link)));
    return element("div", { class: "sl-finding", "data-code": code }, heading, ...explained(message, scene.terms));
  });
  const sound = element("div", { class: "sl-sound" }, element("strong", {}, "✓ "), ...explained(scene.verdict, scene.terms));
  const notes = scene.notes.map((note) => element("p", {}, ...explained(note, scene.terms)));
  return [...(findings.length ? findings : [sound]), ...notes];
}

export function questionItems(reveal) {
  return [
    element("p", {}, "Make your prediction. Then step, play or reveal."),
    textButton("Reveal", reveal, { class: "sl-button sl-primary", title: "Reveal (R)" }),
  ];
}
