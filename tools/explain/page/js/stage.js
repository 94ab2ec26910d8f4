import { addCards } from "./cards.js";

/** @param {Box} parent @param {NonNullable<Story["code"]>} code */
function addCode(parent, { title, lines }) {
  const section = parent.append("section").attr("id", "code");
  section.append("h2").text(title);
  return section
    .append("ol")
    .selectAll("li")
    .data(lines)
    .join("li")
    .style("padding-left", ([text]) => `${1.1 * (1 + text.search(/\S/))}rem`)
    .text(([text]) => text.trim());
}

/** Lays out a part's pictures, code and cards. Returns what draws one of its frames. @param {ExplainedRun} run @param {Story} story */
export function setStage(run, { layout, pictures, code, frames }) {
  const main = /** @type {Box} */ (d3.select("main")).attr("class", layout).text("");
  const lines = code && addCode(main, code);
  const showCards = frames[0].cards && addCards(main, run.nodes);
  const boxes = pictures.map(([, caption]) => {
    const figure = main.append("figure");
    const box = figure.append("div");
    figure.append("figcaption").text(caption);
    return /** @type {HTMLElement} */ (box.node());
  });
  const unit = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
  const drawn = boxes.map((box, k) => {
    const [width, height] = [box.clientWidth, box.clientHeight].map((size) =>
      Math.max(120, size / unit),
    );
    const picture = pictures[k][0](run, width, height);
    box.append(picture.element);
    return picture;
  });

  return (/** @type {number} */ step) => {
    const { sentence, line, view, cards } = frames[step];
    d3.select("#sentence").text(sentence);
    lines?.classed("current", ([, key]) => key !== undefined && key === line);
    for (const picture of drawn) picture.show(view);
    if (cards) showCards?.(cards, frames[step - 1]?.cards ?? cards, view.actor);
  };
}
