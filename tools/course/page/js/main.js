import { drawChart } from "../../../report/page/js/study/chart.js";
import { hideTip } from "../../../report/page/js/widgets.js";
import { drawTimeLines } from "./time_lines.js";

/** Draws the charts and time lines that have come into view, or whose width has changed. @param {LessonData} lesson */
function refreshPictures(lesson) {
  for (const element of document.querySelectorAll(".exhibit")) {
    const figure = d3.select(element);
    const picture = lesson.pictures[Number(figure.attr("data-picture"))];
    if (picture.kind !== "chart" && picture.kind !== "time line") continue;
    if (element.closest("[hidden], details:not([open])")) continue;
    const room = String(element.parentElement?.clientWidth);
    if (figure.attr("data-drawn-for") === room) continue;
    figure.attr("data-drawn-for", room).text("");
    if (picture.kind === "chart") drawChart(figure.classed("chart", true), picture.chart, false);
    else drawTimeLines(figure, picture, lesson.traces);
  }
}

/** Shows the variant that a box's controls are set to. @param {Element} choice */
function showVariant(choice) {
  const controls = /** @type {NodeListOf<HTMLSelectElement>} */ (
    choice.querySelectorAll(":scope > .row select")
  );
  const wanted = Array.from(controls, (control) => control.selectedIndex).join(" ");
  for (const variant of choice.querySelectorAll(":scope > [data-variant]"))
    variant.toggleAttribute("hidden", variant.getAttribute("data-variant") !== wanted);
}

/** @param {LessonData} lesson */
function startLesson(lesson) {
  const refresh = () => {
    document.querySelectorAll(".choice").forEach(showVariant);
    refreshPictures(lesson);
  };
  for (const event of ["change", "toggle", "resize", "pageshow"])
    addEventListener(event, refresh, true);
  addEventListener("scroll", hideTip);
  refresh();
}

startLesson(JSON.parse(d3.select("#data").text()));
