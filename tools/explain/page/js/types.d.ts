// What tools/explain/run_data.cpp writes. Columns count from 0, in elimination order.

interface NotedValues {
  integers: number[];
  reals: number[];
}

/** A `send`, `wait` or `receive` has a message. Any other kind is a `sim::note`, and has values. */
interface RunStep extends NotedValues {
  kind: string;
  node: number;
  time: number;
  label: number;
  message?: number;
}

interface RunMessage extends NotedValues {
  from: number;
  to: number;
  collective: boolean;
  tag: number;
  bytes: number;
  hops: number;
  travel: number;
}

interface RunPhase {
  time: number;
  messages: number;
  busy: number;
  overhead: number;
  idle: number;
  steps: RunStep[];
}

interface ExplainedRun {
  choices: Record<string, string>;
  orderingSummary: string;
  mappingSummary: string;
  warnings: string[];
  nodes: number;
  hypercube: boolean;
  /** Each column's number in the input. */
  order: number[];
  graph: number[][];
  /** The factor's rows below the diagonal. */
  pattern: number[][];
  /** The [row, column] pairs that each column's elimination fills. */
  fill: number[][][];
  parent: number[];
  owner: number[];
  /** Each column's diagonal entry, and then those in its `pattern`. */
  matrix: number[][];
  messages: RunMessage[];
  programs: Record<string, string>;
  phases: Record<string, RunPhase>;
  check: { residual: number; difference: number };
}

interface ExplainedStudy {
  title: string;
  version: string;
  runs: ExplainedRun[];
}

// What the page makes of it.

/** What the pictures show. Each takes what concerns it. */
interface PictureView {
  /** Graph and matrix: the input's numbering, which the other members then use too. */
  input?: boolean;
  /** Graph and matrix: so many columns are gone, and have left their fill. */
  eliminated?: number;
  /** A column to point at. If it is the last one eliminated, its fill stands out. */
  current?: number;
  /** Colours the columns by their nodes: the run's, or these. */
  owners?: boolean | number[];
  /** Columns that are drawn solid. */
  solid?: number[];
  /** Graph: 0 or 1 for the sides of a cut, and -1 for neither. */
  sides?: number[];
  /** Graph: a text beside each vertex. */
  badges?: string[];
  /** Tree: so many columns are joined to their parents. All, by default. */
  linked?: number;
  /** Cube: a node to point at, those that wait, and the messages between them. */
  actor?: number;
  waiting?: number[];
  messages?: { from: number; to: number; current: boolean }[];
}

interface Picture {
  element: SVGSVGElement;
  show: (view: PictureView) => void;
}

type DrawPicture = (run: ExplainedRun, width?: number, height?: number) => Picture;

type CardEntry = [name: string, value: number];

/** A line on a node's card: a column, or something that the node holds for a while. */
interface CardItem {
  key: string;
  title: string;
  state: "open" | "done" | "held";
  entries: CardEntry[];
  /** Entries that no longer change, in a second line. */
  fixed?: CardEntry[];
}

interface NodeCard {
  status: string;
  waiting: boolean;
  items: CardItem[];
  /** The key of the item to keep in sight. */
  focus?: string;
}

/** All that is on the screen at one step. */
interface StoryFrame {
  sentence: string;
  view: PictureView;
  /** The key of the pseudocode's current line. */
  line?: string;
  time?: number;
  milestone?: boolean;
  cards?: NodeCard[];
}

/** A line of pseudocode, indented by spaces, with a key if a step can be at it. */
type CodeLine = [text: string, key?: string];

/** One part of the page. */
interface Story {
  layout: string;
  pictures: [draw: DrawPicture, caption: string][];
  code?: { title: string; lines: CodeLine[] };
  frames: StoryFrame[];
}

/** What a step was: its line, and the words that follow the node's name. */
type Telling = [line: string, words: string, milestone?: boolean];

/** How to tell of one node program. */
interface Narrator {
  title: string;
  code: CodeLine[];
  opening: string;
  /** What a message holds, as a noun. */
  cargo: (message: RunMessage) => string;
  /** Updates the cards. For a wait, the words say what the node lacks. */
  tell: (step: RunStep, message: RunMessage) => Telling;
  /** For a program with more than one line that sends. */
  sendingLine?: (message: RunMessage) => string;
}
