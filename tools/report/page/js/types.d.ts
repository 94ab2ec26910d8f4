// What page.cpp writes into the page.

type Box = d3.Selection<any, any, any, any>;
type Scale = ((value: number) => number) & d3.ScaleContinuousNumeric<number, number>;

interface AxisData {
  label: string;
  scale: "linear" | "log" | "categories";
  low: number;
  high: number;
  ticks: { value: number; text: string }[];
}

type PointData = [x: number, y: number, low: number, high: number, remark: string];

interface SeriesData {
  name: string;
  mark: "line" | "curve" | "dots" | "published" | "guide" | "crosses" | "bars";
  colour: string;
  shape: number;
  dash: number;
  points: PointData[];
}

interface PanelData {
  name: string;
  x: AxisData;
  y: AxisData;
  series: SeriesData[];
  /** `at` is a point. The text's middle and its leader's end are pixels away from it. */
  labels: { text: string; at: number[]; shift: number[]; leader: number[] | null }[];
}

interface ChartData {
  /** The name of its files, or empty. */
  figure: string;
  title: string;
  subtitle: string;
  note: string;
  panels: PanelData[];
  /** Series without points. */
  legend: SeriesData[];
}

type CellData = string | number | null;
type CellFormat = "text" | "number" | "count" | "percent" | "signed";

interface TableData {
  /** The name of its files. */
  files: string;
  title: string;
  caption: string;
  columns: { title: string; format: CellFormat }[];
  rows: CellData[][];
}

interface TopicData {
  title: string;
  caption: string;
  views: { name: string; charts: ChartData[] }[];
}

interface SectionData {
  name: string;
  title: string;
  findings: string[];
  tables: TableData[];
  topics: TopicData[];
}

interface PeriodData {
  name: string;
  /** -1 for the whole run. */
  phase: number;
  start: number;
  end: number;
  /** The critical path's computing, overhead and transit, in seconds. */
  path: number[];
  /** In base 64: the seconds into the period at which each column is finished, or empty. */
  finish: string;
  figure: string;
}

interface TraceData {
  run: number;
  title: string;
  problem: string;
  paje: string;
  perfetto: string;
  nodes: number;
  hypercube: boolean;
  aligned: boolean;
  sliced: boolean;
  cell: number;
  omissions: string[];
  periods: PeriodData[];
  /** Typed arrays in base 64. */
  arrays: Record<string, string | undefined>;
}

interface ReportData {
  title: string;
  version: string;
  findings: string[];
  hasFigures: boolean;
  hasTables: boolean;
  notices: string[];
  failures: TableData;
  warnings: TableData;
  runs: TableData;
  sections: SectionData[];
  traces: TraceData[];
}
