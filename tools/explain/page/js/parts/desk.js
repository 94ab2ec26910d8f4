/** What the nodes hold. A change makes a new card, so that earlier frames keep theirs. */
export class Desk {
  /** @param {number} nodes */
  constructor(nodes) {
    /** @type {NodeCard[]} */
    this.cards = d3.range(nodes).map(() => ({ status: "", waiting: false, items: [] }));
    /** @type {[node: number, key: string][]} */
    this.spent = [];
  }

  /** @param {number} node @param {Partial<NodeCard>} changes */
  change(node, changes) {
    this.cards = this.cards.with(node, { ...this.cards[node], ...changes });
  }

  /** @param {number} node @param {string} key */
  find(node, key) {
    return this.cards[node].items.find((item) => item.key === key);
  }

  /** Changes an item, or adds it. @param {number} node @param {string} key @param {Partial<CardItem>} changes */
  put(node, key, changes) {
    const { items } = this.cards[node];
    const old = this.find(node, key);
    /** @type {CardItem} */
    const item = { key, title: key, state: "held", entries: [], ...old, ...changes };
    const changed = old ? items.with(items.indexOf(old), item) : [...items, item];
    this.change(node, { items: changed, focus: key });
  }

  /** The value of one entry, if it is there. @param {number} node @param {string} key @param {string} name */
  value(node, key, name) {
    return this.find(node, key)?.entries.find((entry) => entry[0] === name)?.[1];
  }

  /** Changes one entry, or adds it. @param {number} node @param {string} key @param {string} name @param {number} value */
  set(node, key, name, value) {
    this.put(node, key, { entries: [...new Map(this.find(node, key)?.entries).set(name, value)] });
  }

  /** Takes one entry out, and an empty item with it. @param {number} node @param {string} key @param {string} name */
  unset(node, key, name) {
    const entries = this.find(node, key)?.entries.filter((entry) => entry[0] !== name) ?? [];
    if (entries.length > 0) this.put(node, key, { entries });
    else this.drop(node, key);
  }

  /** @param {number} node @param {string} key */
  drop(node, key) {
    this.change(node, { items: this.cards[node].items.filter((item) => item.key !== key) });
  }

  /** Drops an item after the frame that uses it for the last time. @param {number} node @param {string} key */
  spend(node, key) {
    this.spent.push([node, key]);
  }

  /** The cards for one frame. */
  snapshot() {
    const { cards } = this;
    for (const [node, key] of this.spent.splice(0)) this.drop(node, key);
    return cards;
  }
}

/** @param {number} j */
export function columnKey(j) {
  return `column ${j + 1}`;
}

/** A column's values, named by their rows. @param {ExplainedRun} run @param {number} j @param {number[]} values @returns {CardEntry[]} */
export function columnEntries(run, j, values) {
  return [j, ...run.pattern[j]].map((row, place) => [`${row + 1}`, values[place]]);
}
