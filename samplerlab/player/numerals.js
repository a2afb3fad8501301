/** Numbers as the player prints them. */

const GROUPED = new Intl.NumberFormat("en-US");

const WHOLE = 0; // as a number of digits: the value is an integer, not a float that happens to be one

export const count = (value) => GROUPED.format(value);

/** A number to so many significant digits; whole numbers in full. */
export function number(value, digits = 3) {
  if (Number.isNaN(value)) return "undefined";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "−∞";
  const size = Math.abs(value);
  let text;
  if (Number.isInteger(value) && (size < 2 ** 24 || digits === WHOLE)) text = String(value);
  else if (size < 1e-4 || size >= 10 ** Math.max(digits, 7)) text = value.toExponential(digits - 1);
  else text = size >= 10 ** digits ? value.toFixed(0) : value.toPrecision(digits);
  return text.replace("e+", "e").replaceAll("-", "−");
}

/** A share as a percentage that never rounds some to none, or most to all. */
export function percent(share) {
  if (share > 0.999 && share < 1) return ">99.9%";
  const value = 100 * share;
  return `${value > 0 && value < 1 ? value.toPrecision(2) : value.toFixed(1)}%`;
}
