import { nodeColour } from "./pictures/vertices.js";
import { valueText } from "./words.js";

/** Scrolls a list, and not the window, until it shows an element. @param {HTMLElement} element */
function reveal(element) {
  const list = /** @type {HTMLElement} */ (element.parentElement);
  const lowest = element.offsetTop + element.offsetHeight - list.clientHeight;
  list.scrollTop = Math.min(element.offsetTop, Math.max(list.scrollTop, lowest));
}

/** @param {Box} parent @param {CardEntry[]} entries @param {(entry: CardEntry) => boolean} isChanged */
function addEntries(parent, entries, isChanged) {
  for (const entry of entries) {
    const span = parent.append("span").attr("class", "entry").classed("changed", isChanged(entry));
    span.append("small").text(entry[0]);
    span.append("data").attr("value", entry[1]).text(valueText(entry[1]));
  }
}

/** @param {Box} line @param {CardItem} item @param {CardItem | undefined} before */
function drawItem(line, { title, state, entries, fixed }, before) {
  const old = new Map(before?.entries);
  line.text("").attr("class", state).append("b").text(title);
  addEntries(line, entries, ([name, value]) => old.get(name) !== value);
  if (fixed) addEntries(line.append("div").text("L"), fixed, () => false);
}

/** A card for each node. @param {Box} parent @param {number} nodes */
export function addCards(parent, nodes) {
  const across = Math.min(Math.ceil(nodes / 2), nodes > 8 ? 3 : 2);
  const sections = parent
    .append("div")
    .attr("id", "cards")
    .style("--across", across)
    .selectAll("section")
    .data(d3.range(nodes))
    .join("section")
    .attr("class", "card")
    .style("--owner", nodeColour);
  sections
    .append("h2")
    .text((node) => `Node ${node}`)
    .append("span")
    .attr("class", "status");
  sections
    .append("ul")
    .attr("tabindex", 0)
    .attr("aria-label", (node) => `What node ${node} holds`);
  /** What each line was drawn from. @type {WeakMap<object, (CardItem | undefined)[]>} */
  const drawn = new WeakMap();
  /** @type {NodeCard[]} */
  let shown = [];

  /** Marks what the step has changed. @param {NodeCard[]} cards @param {NodeCard[]} earlier @param {number} [actor] */
  return (cards, earlier, actor) => {
    /** @type {any[]} */
    const toReveal = [];
    sections.each(function (node) {
      const { status, waiting, items, focus } = cards[node];
      const card = d3
        .select(this)
        .classed("acting", node === actor)
        .classed("waiting", waiting);
      card.select(".status").text(status);
      const lines = card
        .select("ul")
        .selectAll("li")
        .data(items, (item) => /** @type {CardItem} */ (item).key)
        .join("li");
      lines.each(function (item) {
        const line = /** @type {HTMLElement} */ (this);
        const before = earlier[node].items.find((other) => other.key === item.key);
        const [drawnItem, drawnBefore] = drawn.get(line) ?? [];
        if (drawnItem !== item || drawnBefore !== before) drawItem(d3.select(line), item, before);
        drawn.set(line, [item, before]);
      });
      // What the node last worked on may be gone. Its next column then takes its place.
      const { key } =
        items.find((item) => item.key === focus) ??
        items.find(({ state }) => state === "open") ??
        {};
      if (shown[node] !== cards[node])
        toReveal.push(...lines.filter((item) => item.key === key).nodes());
      if (node === actor) toReveal.push(this);
    });
    toReveal.forEach(reveal);
    shown = cards;
  };
}
