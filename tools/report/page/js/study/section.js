import { addChooser } from "../widgets.js";
import { drawChart } from "./chart.js";
import { addTable } from "./table.js";

/** @param {Box} parent @param {TopicData} topic @param {boolean} hasFigures */
function addTopic(parent, topic, hasFigures) {
  const box = parent.append("div").attr("class", "topic");
  const heading = box.append("div").attr("class", "row");
  heading.append("h3").text(topic.title);
  box.append("p").attr("class", "caption").text(topic.caption);
  const charts = box.append("div").attr("class", "charts");

  const show = (/** @type {number} */ place) => {
    charts.selectAll("figure").remove();
    charts
      .selectAll("figure")
      .data(topic.views[place].charts)
      .join("figure")
      .attr("class", (chart) => (chart.panels.length > 2 ? "chart wide" : "chart"))
      .each((chart, k, figures) => drawChart(d3.select(figures[k]), chart, hasFigures));
  };
  if (topic.views.length > 1)
    addChooser(
      heading,
      "Show",
      topic.views.map((view) => view.name),
      show,
    );
  show(0);
}

/** @param {Box} parent @param {string[]} sentences */
export function addFindings(parent, sentences) {
  if (sentences.length > 0) parent.append("p").attr("class", "findings").text(sentences.join(" "));
}

/** @param {Box} section @param {SectionData} data @param {ReportData} report */
export function fillSection(section, data, report) {
  if (data.findings.join() !== report.findings.join()) addFindings(section, data.findings);
  for (const topic of data.topics) addTopic(section, topic, report.hasFigures);
  for (const table of data.tables)
    addTable(section.append("div").attr("class", "table"), table, report.hasTables);
}
