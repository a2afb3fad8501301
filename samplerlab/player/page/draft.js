/** The lesson that the visitor is building, kept in their browser as its link's code. */

const KEY = "samplerlab.lesson";

/** A browser may forbid storage. The draft then lasts as long as the page. */
function quietly(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

export const storedDraft = () => quietly(() => localStorage.getItem(KEY));
export const storeDraft = (code) => quietly(() => localStorage.setItem(KEY, code));

/** Another tab's edits count here too. */
export function watchDraft(changed) {
  addEventListener("storage", ({ key, newValue }) => key === KEY && newValue && changed(newValue));
}
