const MOST_LISTED = 8;

/** Four digits, with a true minus sign. @param {number} value */
export function valueText(value) {
  const size = Math.abs(value);
  const digits = size !== 0 && (size < 1e-3 || size >= 1e5) ? d3.format(".3~e") : d3.format(".4~r");
  return digits(value).replace(/^-/, "−");
}

/** @param {number} value */
export function signedText(value) {
  return value > 0 ? `+${value}` : valueText(value);
}

/** "a, b and c", cut short if it is long. @param {(string | number)[]} things */
export function listed(things, most = MOST_LISTED) {
  const shown =
    things.length > most
      ? [...things.slice(0, most - 2), `${things.length - most + 2} more`]
      : things;
  return shown.length < 2 ? shown.join("") : `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}`;
}

/** "rows 1 and 3", for the indices 0 and 2. @param {string} noun @param {number[]} indices */
export function numbered(noun, indices) {
  const plural = noun === "vertex" ? "vertices" : `${noun}s`;
  if (indices.length === 0) return `no ${plural}`;
  return `${indices.length === 1 ? noun : plural} ${listed(indices.map((k) => k + 1))}`;
}

/** @param {number[]} flat @param {number} size */
export function groupsOf(flat, size) {
  return d3.range(0, flat.length, size).map((first) => flat.slice(first, first + size));
}
