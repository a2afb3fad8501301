/** A box of one line would turn the line breaks of a pasted function into spaces. */

const FORMULA_BOX = '[class*="st-key-typed-"] input[type=text]';

document.addEventListener("paste", (event) => {
  const text = event.clipboardData?.getData("text/plain").trimEnd() ?? "";
  if (!text.includes("\n") || !event.target.matches?.(FORMULA_BOX)) return;
  event.preventDefault();
  // Unlike setting the value, this tells React and can be undone. The reader takes ⏎ for a break.
  document.execCommand("insertText", false, text.replace(/\r?\n/g, "⏎"));
});
