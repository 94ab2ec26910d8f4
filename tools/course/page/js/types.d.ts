// What pictures.cpp writes into a page. The report and explain declare the types of the parts.

interface TimeLineData {
  kind: "time line";
  title: string;
  phase: string;
  views: string[];
  runs: { name: string; trace: string }[];
}

interface SmallRunData {
  kind: "drawing";
  title: string;
  parts: ("graph" | "matrix" | "tree" | "cube")[];
  /** `left` has the vertices on one side of a cut, by their numbers in the input, from 1. */
  view: { eliminated?: number; owners?: boolean; left?: number[] };
  run: string;
}

interface TaskGraphData {
  kind: "task graph";
  title: string;
  /** `needs` has places in this list. `critical` says that it is on the longest chain. */
  tasks: { name: string; note: string; needs: number[]; critical: boolean; node: number | null }[];
}

type PictureData =
  | { kind: "chart"; chart: ChartData }
  | TimeLineData
  | SmallRunData
  | TaskGraphData;

interface LessonData {
  pictures: PictureData[];
  traces: Record<string, TraceData>;
  runs: Record<string, ExplainedRun>;
}
