/** Shows text beside a point of the window. @param {string} text @param {number} x @param {number} y */
export function showTip(text, x, y) {
  const tip = /** @type {HTMLElement} */ (document.getElementById("tip"));
  tip.textContent = text;
  tip.hidden = false;
  tip.style.left = "0";
  const { width, height } = tip.getBoundingClientRect();
  tip.style.left = `${Math.max(0, x + 14 + width < innerWidth - 16 ? x + 14 : x - 14 - width)}px`;
  tip.style.top = `${y + 14 + height < innerHeight ? y + 14 : y - 14 - height}px`;
}

export function hideTip() {
  d3.select("#tip").property("hidden", true);
}

/**
 * A labelled list to choose from.
 * @param {Box} parent
 * @param {string} label
 * @param {string[]} names
 * @param {(place: number) => void} onChoice
 */
export function addChooser(parent, label, names, onChoice) {
  const select = parent.append("label").text(label).append("select");
  setChoices(select, names);
  select.on("change", () => onChoice(select.property("selectedIndex")));
  return select;
}

/** @param {Box} select @param {string[]} names */
export function setChoices(select, names) {
  select
    .selectAll("option")
    .data(names)
    .join("option")
    .text((name) => name);
}

/**
 * Makes an element reachable with Tab, and runs an action for each key.
 * @param {Box} element
 * @param {Record<string, () => void>} actions
 */
export function addKeys(element, actions) {
  element.attr("tabindex", 0).on("keydown", () => {
    const { key, ctrlKey, metaKey, altKey } = d3.event;
    if (!Object.hasOwn(actions, key) || ctrlKey || metaKey || altKey) return;
    d3.event.preventDefault();
    actions[key]();
  });
}

/** @param {Box} parent @param {{text: string, colour: string, kind?: string}[]} entries */
export function addSwatches(parent, entries) {
  const legend = parent.append("ul").attr("class", "legend");
  for (const { text, colour, kind = "" } of entries) {
    const item = legend.append("li");
    item.append("span").attr("class", `swatch ${kind}`).style("background", colour);
    item.append("span").text(text);
  }
  return legend;
}

/** Links to a file beside the page, whatever its name holds. @param {Box} parent @param {string} text @param {string} path */
export function addFileLink(parent, text, path) {
  parent
    .append("a")
    .text(text)
    .attr("href", `./${path.split("/").map(encodeURIComponent).join("/")}`);
}

/** @param {Box} parent @param {string} figure */
export function addFigureLinks(parent, figure) {
  if (!figure) return;
  for (const kind of ["svg", "pdf", "csv"])
    addFileLink(parent, kind.toUpperCase(), `figures/${figure}.${kind}`);
}
