// What the forward and the backward solvers share.
import { valueText } from "../words.js";
import { columnEntries, columnKey, Desk } from "./desk.js";

/** Each node's columns of L, with their entries of the right-hand side. @param {ExplainedRun} run @param {string} phase @param {string} rightSide */
export function solveDesk(run, phase, rightSide) {
  /** @param {string} name @param {string} kind */
  const noted = (name, kind) =>
    run.phases[name].steps.filter((step) => step.kind === kind).sort((a, b) => a.label - b.label);
  const desk = new Desk(run.nodes);
  const columns = noted("factor", "cdiv");
  for (const { node, label: j, reals } of noted(phase, "substitute")) {
    desk.put(node, columnKey(j), {
      state: "open",
      entries: [[rightSide, reals[1]]],
      fixed: columnEntries(run, j, columns[j].reals),
    });
  }
  return desk;
}

/** @param {Desk} desk @param {RunStep} step @param {string} unknown @param {string} rightSide @returns {Telling} */
export function tellSubstitution(desk, { node, label: j, reals }, unknown, rightSide) {
  desk.set(node, columnKey(j), "sum", reals[2]);
  desk.set(node, columnKey(j), unknown, reals[0]);
  desk.put(node, columnKey(j), { state: "done" });
  const [value, right, sum, diagonal] = reals.map(valueText);
  const formula = `(${rightSide}(${j + 1}) − sum) / L(${j + 1},${j + 1})`;
  const figures = `(${right} − ${reals[2] < 0 ? `(${sum})` : sum}) / ${diagonal}`;
  return [
    "solve",
    `has the whole sum, and solves: ${unknown}(${j + 1}) = ${formula} = ${figures} = ${value}`,
    true,
  ];
}
