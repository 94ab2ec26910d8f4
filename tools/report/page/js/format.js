/** @param {number} value */
export function countText(value) {
  return d3.format(",")(Math.round(value));
}

/** @param {number} value */
export function numberText(value) {
  if (Math.abs(value) >= 1e4) return countText(value);
  return d3.format(".4~g")(value);
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${countText(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {number} bytes */
export function bytesText(bytes) {
  return d3
    .format(".3~s")(bytes)
    .replace(/[a-zA-Z]?$/, " $&B");
}

/** The unit in which a time reads best. @param {number} seconds */
export function timeUnit(seconds) {
  if (seconds >= 1 || seconds === 0) return { name: "s", factor: 1 };
  return seconds >= 1e-3 ? { name: "ms", factor: 1e3 } : { name: "µs", factor: 1e6 };
}

/** @param {number} seconds */
export function timeText(seconds) {
  const { name, factor } = timeUnit(seconds);
  return `${numberText(seconds * factor)} ${name}`;
}

/** @param {number} share */
export function percentText(share) {
  return d3.format(".0%")(share);
}

/** Leaves out the middle of a long text. @param {string} text @param {number} most */
export function shortened(text, most) {
  const letters = [...text];
  if (letters.length <= most) return text;
  const half = Math.floor((most - 1) / 2);
  return `${letters.slice(0, half).join("")}…${letters.slice(-half).join("")}`;
}

/** @param {number} value @param {number} low @param {number} high */
export function clamped(value, low, high) {
  return Math.min(high, Math.max(low, value));
}
