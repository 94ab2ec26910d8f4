import { counted } from "./format.js";
import { addFindings, fillSection } from "./study/section.js";
import { addTable } from "./study/table.js";
import { Viewer } from "./trace/viewer.js";
import { hideTip } from "./widgets.js";

/** Adds a part of the page, and the link to it. @param {string} id @param {string} title @param {string} link */
function addPart(id, title, link = title) {
  d3.select("nav").append("a").attr("href", `#${id}`).text(link);
  const section = d3.select("main").append("section").attr("id", id);
  section.append("h2").text(title);
  return section;
}

/** @param {ReportData} report */
function addHeader(report) {
  document.title = report.title || "sparsecube report";
  const header = d3.select("header");
  header.append("h1").text(report.title || "sparsecube report");
  addFindings(header, report.findings);
  header.append("nav").attr("aria-label", "Parts of the report");
  if (report.failures.rows.length > 0) {
    const text = `${report.failures.rows.length} of ${counted(report.runs.rows.length, "run")} failed. `;
    header
      .append("p")
      .attr("class", "notice failed")
      .text(text)
      .append("a")
      .attr("href", "#failures")
      .text("See why.");
  }
  for (const notice of report.notices) header.append("p").attr("class", "notice").text(notice);
}

/** @param {ReportData} report */
function drawReport(report) {
  addHeader(report);
  report.sections.forEach((data, k) => {
    const isWhole = !data.title || data.title === report.title;
    const title = isWhole ? "The study" : data.title.replace(`${report.title} (`, "The study (");
    const section = addPart(
      `study-${k + 1}`,
      title,
      report.sections.length * title.length > 120 && data.name ? data.name : title,
    );
    fillSection(section, data, report);
  });
  if (report.traces.length > 0)
    new Viewer(addPart("traces", "Inside a run"), report.traces, report.hasFigures).show();
  for (const id of /** @type {const} */ (["failures", "warnings", "runs"])) {
    if (report[id].rows.length > 0)
      addTable(addPart(id, report[id].title), report[id], report.hasTables);
  }
  const hint =
    report.traces.length > 0 ? "" : ' Set "trace": true in the scenario to look inside a run.';
  d3.select("footer").text(
    `Made by sparsecube ${report.version}. Times are simulated unless they are marked as measured.${hint}`,
  );
  addEventListener("scroll", hideTip);
}

drawReport(JSON.parse(d3.select("#data").text()));
