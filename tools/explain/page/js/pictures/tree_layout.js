/** @typedef {{cells: [column: number, x: number, y: number][], across: number, down: number}} TreeBlock */

/** A vertex needs a cell of this size to be read with ease. */
const EASY_CELL = 27;
/** So many branches always stand side by side. */
const FEW_BRANCHES = 4;

/** Sets blocks side by side, and starts a new shelf at `widest`. @param {TreeBlock[]} blocks @param {number} widest @returns {TreeBlock} */
function shelved(blocks, widest) {
  /** @type {TreeBlock} */
  const all = { cells: [], across: 0, down: 0 };
  let [left, top] = [0, 0];
  for (const { cells, across, down } of blocks) {
    if (blocks.length > FEW_BRANCHES && left > 0 && left + across > widest)
      [left, top] = [0, all.down];
    for (const [j, x, y] of cells) all.cells.push([j, left + x, top + y]);
    left += across;
    all.across = Math.max(all.across, left);
    all.down = Math.max(all.down, top + down);
  }
  return all;
}

/**
 * A subtree, whose chains of only children wind to and fro in rows of `fold`.
 * @param {number[][]} children @param {number} root @param {number} fold @param {number} widest
 * @returns {TreeBlock}
 */
function subtreeBlock(children, root, fold, widest) {
  const chain = [root];
  for (const j of chain) if (children[j].length === 1) chain.push(children[j][0]);
  const branches = children[chain[chain.length - 1]];
  const below = shelved(
    branches.map((j) => subtreeBlock(children, j, fold, widest)),
    widest,
  );
  const row = Math.min(fold, chain.length);
  const rows = Math.ceil(chain.length / row);
  const across = Math.max(row, below.across);
  /** @type {TreeBlock["cells"]} */
  const cells = below.cells.map(([j, x, y]) => [j, x + (across - below.across) / 2, y + rows]);
  chain.forEach((j, k) => {
    const y = Math.floor(k / row);
    cells.push([j, (across - row) / 2 + (y % 2 ? row - 1 - (k % row) : k % row), y]);
  });
  return { cells, across, down: rows + below.down };
}

/** Roots at the top. A forest is folded only as far as it must be to stay legible. @param {number[]} parent @param {number} width @param {number} height */
export function treePlaces(parent, width, height) {
  /** @param {number} j */
  const childrenOf = (j) => d3.range(parent.length).filter((k) => parent[k] === j);
  const children = parent.map((_, j) => childrenOf(j));
  const layouts = d3
    .cross([Infinity, 24, 16, 12, 8], [1, 2, 3, 4, 6, 8, 12])
    .map(([widest, fold]) => {
      const block = shelved(
        childrenOf(-1).map((j) => subtreeBlock(children, j, fold, widest)),
        widest,
      );
      const cell = Math.min(width / block.across, height / block.down);
      const plainness = (fold === 1 ? 1 : 0.85) * (widest === Infinity ? 1 : 0.65);
      return { block, cell, merit: Math.min(cell, EASY_CELL) * plainness };
    });
  const { block, cell } = layouts.reduce((best, next) => (next.merit > best.merit ? next : best));
  const [stepX, stepY] = [width / block.across, height / block.down].map((step) =>
    Math.min(step, 100),
  );
  /** @type {number[][]} */
  const places = [];
  for (const [j, x, y] of block.cells) {
    places[j] = [
      width / 2 + (x + 0.5 - block.across / 2) * stepX,
      height / 2 + (y + 0.5 - block.down / 2) * stepY,
    ];
  }
  return { places, radius: Math.min(19, 0.44 * cell) };
}
