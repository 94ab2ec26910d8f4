import { countText, numberText } from "../format.js";
import { addFileLink } from "../widgets.js";

/** @param {CellData} cell @param {CellFormat} format */
function cellText(cell, format) {
  if (typeof cell !== "number") return cell ?? "";
  if (format === "count") return countText(cell);
  if (format === "percent") return d3.format(".1%")(cell);
  return format === "signed" ? d3.format("+.1%")(cell) : numberText(cell);
}

/** Empty cells come last in both directions. @param {number} column @param {number} sign */
function rowOrder(column, sign) {
  const words = new Intl.Collator("en", { numeric: true });
  return (/** @type {CellData[]} */ first, /** @type {CellData[]} */ second) => {
    const [a, b] = [first[column], second[column]];
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    if (typeof a === "number" && typeof b === "number") return sign * (a - b);
    return sign * words.compare(String(a), String(b));
  };
}

/** A table that sorts by the column whose heading is pressed. @param {Box} parent @param {TableData} data */
export function addTable(parent, data, hasFiles = false) {
  const caption = parent.append("p").attr("class", "caption").text(data.caption);
  if (hasFiles) {
    addFileLink(caption, "CSV", `tables/${data.files}.csv`);
    addFileLink(caption, "LaTeX", `tables/${data.files}.tex`);
  }
  const table = parent
    .append("div")
    .attr("class", "scroller")
    .append("table")
    .attr("aria-label", data.title);
  const isNumeric = (/** @type {unknown} */ _, /** @type {number} */ column) =>
    data.columns[column].format !== "text";
  const headings = table.append("thead").append("tr").selectAll("th").data(data.columns).join("th");
  headings.attr("scope", "col").classed("numeric", isNumeric);

  const rows = table.append("tbody").selectAll("tr").data(data.rows).join("tr");
  rows
    .selectAll("td")
    .data((row) => row)
    .join("td")
    .classed("numeric", isNumeric)
    .text((cell, column) => cellText(cell, data.columns[column].format));

  headings
    .append("button")
    .text((column) => column.title)
    .on("click", (_, column) => {
      const ascending = headings.filter((__, k) => k === column).attr("aria-sort") !== "ascending";
      const direction = ascending ? "ascending" : "descending";
      headings.attr("aria-sort", (__, k) => (k === column ? direction : null));
      rows.sort(rowOrder(column, ascending ? 1 : -1));
    });
}
