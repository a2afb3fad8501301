/** Where an axis has its ticks, and what they say. A log axis is measured in powers of ten. */

/** @typedef {{place: number, text: string, power?: string}} Tick `power` is raised after `text`. */

const signed = (text) => text.replace("-", "−");

/** The multiples of `step` from `low` to `high`. */
function multiples([low, high], step) {
  const first = Math.ceil(low / step - 1e-6);
  const count = Math.floor(high / step + 1e-6) - first + 1;
  return Array.from({ length: Math.min(100, count) }, (_, i) => (first + i) * step || 0);
}

/** 1, 2 or 5 times a power of ten: for at most so many ticks, but two at least, to give a scale. */
function roundStep(range, most) {
  const rough = (range[1] - range[0]) / most;
  const decade = Number(`1e${Math.floor(Math.log10(rough))}`);
  const steps = [10, 5, 2, 1, 0.5].map((factor) => factor * decade);
  const usual = steps.findLast((step) => step > rough * (1 + 1e-9));
  return steps.find((step) => step <= usual && multiples(range, step).length > 1) ?? usual;
}

/** A value to the precision of `step`: in plain digits, or else with a power of ten. */
function worded(value, step, plain) {
  if (!value) return { text: "0" };
  const last = Math.floor(Math.log10(step) + 1e-9);
  if (plain) {
    const [whole, decimals = ""] = value.toFixed(Math.max(0, Math.min(100, -last))).split(".");
    const text = `${whole.replace(/\B(?=(\d{3})+$)/g, ",")}.${decimals}`;
    return { text: signed(text.replace(/\.?0*$/, "")) };
  }
  const digits = Math.floor(Math.log10(Math.abs(value)) + 1e-9) - last;
  const [factor, power] = value.toExponential(Math.max(0, Math.min(16, digits))).split("e").map(Number);
  return { text: factor === 1 ? "10" : signed(`${factor}×10`), power: signed(String(power)) };
}

function evenTicks(range, integer, fitting) {
  const span = range[1] - range[0];
  const size = Math.max(...range.map(Math.abs));
  // A narrow range far from 0 needs many digits, which read better without a power of ten.
  const digits = Math.log10(size / span) + 2;
  const plain = size > 1e-3 && size < (digits > 3.5 ? 1e15 : 2e6);
  const characters = 1.3 * Math.max(digits, plain ? Math.log10(size) : 0) + (digits > 3.5 && plain ? 2 : 3);
  const most = Math.max(2, Math.floor(fitting(characters)));
  const whole = integer && span < Math.max(7, most) && multiples(range, 1).length > 0;
  const step = whole ? 1 : roundStep(range, most);
  return multiples(range, step).map((place) => ({ place, ...worded(place, step, plain) }));
}

function logTicks(range, fitting) {
  const span = range[1] - range[0];
  if (span < 0.7) {
    const even = evenTicks(range.map((end) => 10 ** end), false, (length) => 0.7 * fitting(length));
    return even.map((tick) => ({ ...tick, place: Math.log10(tick.place) }));
  }
  const plain = range[0] > -4 && range[1] < 5;
  const tick = (factor, power) => ({
    place: power + Math.log10(factor),
    ...worded(Number(`${factor}e${power}`), 10 ** power, plain || power === 0 || power === 1),
  });
  if (span < 1.8 || multiples(range, 1).length < 2) {
    return multiples([range[0] - 1, range[1]], 1)
      .flatMap((power) => [1, 2, 5].map((factor) => tick(factor, power)))
      .filter(({ place }) => place >= range[0] - 1e-6 && place <= range[1] + 1e-6);
  }
  let stride = Math.ceil(span / Math.min(8, Math.max(2, Math.floor(fitting(4.3))) + 1));
  while (stride > 1 && multiples(range, stride).length < 2) stride--;
  return multiples(range, stride).map((power) => tick(1, power));
}

/**
 * @param {(characters: number) => number} fitting How many labels of this length fit.
 * @returns {Tick[]}
 */
export function ticksOf(axis, range, fitting) {
  if (!axis.ticks) return axis.log ? logTicks(range, fitting) : evenTicks(range, axis.integer, fitting);
  return axis.ticks
    .map(([value, text]) => ({ place: axis.log ? Math.log10(value) : value, text }))
    .filter(({ place }) => place >= range[0] && place <= range[1])
    .sort((a, b) => a.place - b.place);
}
