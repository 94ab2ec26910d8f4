# The functions that the course's pages call. docs/course.md says how a page is written.

# Finding runs. A key of $wanted is a setting, or SETTING.OPTION.

def setting($key):
  ($key | split(".")) as [$name, $option]
  | .settings[$name]
  | if $option then (objects | .[$option]) // null elif type == "object" then .name else . end;

def where($wanted):
  ($wanted | to_entries) as $pairs
  | map(select(. as $run | all($pairs[]; . as $pair | $run | setting($pair.key) == $pair.value)));

def the($wanted):
  where($wanted)
  | if length == 1 then .[0] else error("\(length) runs have \($wanted | tojson), not one") end;

def named($name): . + {$name};

# Numbers as text. Each refuses anything else, so a misspelt key cannot reach a page.

def number:
  if type == "number" and (isnan or isinfinite | not) then . else error("\(tojson) is no number") end;

def with_commas: if length > 3 then (.[:-3] | with_commas) + "," + .[-3:] else . end;

def fixed($places):
  (number * pow(10; $places) | round) as $whole
  | ($whole | fabs | tostring) as $digits
  | ("0000000000000000"[:[0, $places + 1 - ($digits | length)] | max] + $digits) as $padded
  | (if $whole < 0 then "−" else "" end)
    + if $places == 0 then $padded | with_commas
      else ($padded[:-$places] | with_commas) + "." + $padded[-$places:] end;

def places($digits): if number == 0 then 0 else $digits - 1 - (fabs | log10 | floor) end;
def rounded($digits): pow(10; places($digits)) as $scale | (. * $scale | round) / $scale;
def digits($count): fixed([0, (rounded($count) | places($count))] | max);
def figure: digits(3);
def short: fixed(3) | until(endswith("0") | not; .[:-1]) | rtrimstr(".");
def signed: if number < 0 then "(\(short))" else short end;
def times: digits(2) + " times";
def percent: (number * 100 | fixed(0)) + "%";

def duration:
  (rounded(3) | fabs) as $size
  | if $size == 0 then "0"
  elif $size >= 1 then figure + " s"
  elif $size >= 1e-3 then (. * 1e3 | figure) + " ms"
  elif $size >= 1e-6 then (. * 1e6 | figure) + " µs"
  else (. * 1e9 | figure) + " ns" end;

def text:
  if type == "string" then .
  elif number == floor then fixed(0)
  else error("\(.) needs a format, such as figure or duration") end;

def code: "`\(.)`";
def counted($noun): text + " " + $noun + (if . == 1 then "" else "s" end);
def commas: if length == 0 then "none" else map(text) | join(", ") end;
def listed: if length < 2 then commas else (.[:-1] | commas) + " and " + (.[-1] | text) end;

# What a claim is made of. Each compares all the values that its argument gives, at least two.

def compared(values; $sign; in_order):
  [values] as $all
  | {holds: (($all | length) > 1 and all(range(1; $all | length); $all[. - 1:. + 1] | in_order)),
     says: ($all | map(tojson) | join(" \($sign) "))};

def rising(values): compared(values | number; "<"; .[0] < .[1]);
def equal(values): compared(values; "="; .[0] != null and .[0] == .[1]);
def within($share; values): compared(values | number; "≈"; (.[0] / .[1] - 1 | fabs) <= $share);

# The factor's structure, from what a run saved. Columns count from 1.

def columns: [range(1; .problem.columns + 1)];
def owner($j): .saved.mapping[$j - 1][0];
def parent($j): .saved.tree[$j - 1][0];
def unknown($j): .saved.permutation[$j - 1][0];
def entry($i; $j): first(.saved.factor[] | select(.[:2] == [$i, $j]) | .[2]) // 0;
def rows_below($j): [.saved.factor[] | select(.[1] == $j and .[0] > $j) | .[0]];
def updaters($j): [.saved.factor[] | select(.[0] == $j and .[1] < $j) | .[1]];
def neighbours($j): .explained.graph[$j - 1] | map(. + 1);
def other_owners($j; $columns): [owner($columns[])] - [owner($j)] | unique;
def fill: .factor.nonzeros - (.problem.nonzeros - .problem.columns) / 2;

def height:
  .saved.tree as $tree
  | reduce range($tree | length; 0; -1) as $j ([0]; .[$j] = .[$tree[$j - 1][0]] + 1) | max;

# Tables and pictures.

def table($head; rows):
  def line: "| " + (map(text) | join(" | ")) + " |";
  def is_numeric: test("^(none|[−0-9·][^a-z]*( [a-zµ]*s)?)$");
  [rows] as $rows
  | [($head | line),
     ($rows | transpose | map(if all(text | is_numeric) then "---:" else "---" end) | line),
     ($rows[] | line)]
  | join("\n");

def command_line($command):
  ["sparsecube", $command, .study.scenario, (.study.overrides[] | "--set", .)]
  | map(if test("^[-\\w./=,]+$") then . else @sh end) | join(" ");

def command: "```sh\n\(.[0] | command_line("run"))\n```";

# Each picture has a `plain` text, which stands for it in the manual.
def picture($about; $plain): {picture: ($about + {$plain})};
def caption: "*\(rtrimstr(".")).*";
def only_in_pages: "*Picture in the [course's pages](README.md): \(rtrimstr(".")).*";
def reference: {study: .study.name, number};
def explained: if .explained then . else error("this needs a run from a line @explain") end;

def curve($name; x; y): {$name, points: map([(x | number), (y | number)])};

# $about has `title`, `x`, `y`, and `log` for the axes that are logarithmic, such as "xy".
def chart($about; curves):
  [curves] as $curves
  | picture($about + {kind: "curves", $curves};
      if $curves | map([.points[][0]]) | unique | length > 1 then $about.title | only_in_pages
      else ($about.title | caption) + "\n\n"
        + table([$about.x] + if $curves[1] then [$curves[].name] else [$about.y] end;
                range($curves[0].points | length) as $k
                | [$curves[0].points[$k][0], ($curves[].points[$k][1] | figure)])
      end);

def by_nodes($title; $y; curves): chart({$title, x: "Nodes", $y, log: "xy"}; curves | .points |= sort);

# Each row is a name and a value for each of the parts.
def bars($title; $x; $parts; rows):
  picture({kind: "bars", $title, $x, $parts, rows: [rows]};
          ($title | caption) + "\n\n" + table([$x] + $parts; rows | [.[0], (.[1:][] | figure)]));

def mean_times($phase):
  .settings.nodes as $nodes | .phases[$phase] | [.busy, .overhead, .idle | . / $nodes];

def time_split($title; $phase; runs):
  bars($title; "Time of the average node (ms)"; ["busy", "overhead", "idle"];
       runs | [.name] + (mean_times($phase) | map(. * 1000)));

def time_table($heading; $phase; runs):
  table([$heading, "Messages", "Busy", "Overhead", "Idle", "Time"];
        runs | [.name, .phases[$phase].messages, (mean_times($phase)[], .phases[$phase].time | duration)]);

# One or two traced runs. $views are any of tree, pattern, traffic and links.
def time_line($title; $phase; $views; runs):
  picture({kind: "time line", $title, $phase, $views, runs: [runs | reference + {name}]};
          "time line. \($title)" | only_in_pages);

def plain_matrix($view):
  def cell($i; $j):
    if $i == $j or any(neighbours($j)[]; . == $i) then "x"
    elif any(.explained.fill[:$view.eliminated // .problem.columns][][]; . == [$i - 1, $j - 1]) then "o"
    else "." end;
  "The lower half, with x for an entry of A and o for fill:",
  "   \(columns | join(" "))",
  (columns[] as $i | "\($i)  \([cell($i; range(1; $i + 1))] | join(" "))");

def plain_tree($view):
  def branch($j; $indent):
    "\($indent)\($j)\(if $view.owners then " on node \(owner($j))" else "" end)",
    (columns[] as $child | select(parent($child) == $j) | branch($child; $indent + "   "));
  "The tree, with each column's children indented below it:", branch(.problem.columns; "");

# Any of graph, matrix, tree and cube, of a run that is explained. $view may have `eliminated`, a
# number of columns, `owners`, and `left`, the vertices on one side of a cut.
def drawing($title; $parts; $view):
  picture({kind: "drawing", $title, $parts, $view, run: (explained | reference)};
    if .problem.columns > 9 or ($parts - ["cube", "graph"]) == [] then $title | only_in_pages
    else ($title | caption) + "\n\n```text\n"
      + ([$parts[] as $part
          | [if $part == "matrix" then plain_matrix($view) elif $part == "tree" then plain_tree($view) else empty end]
          | select(. != []) | join("\n")] | join("\n\n"))
      + "\n```"
    end);

# Each task has a `name`, a `note`, the places of those that it `needs`, `critical`, and a `node` or null.
def task_graph($title; tasks):
  [tasks] as $tasks
  | picture({kind: "task graph", $title, $tasks};
      ($title | caption) + "\n\n"
      + table(["Task", "What it is", "Needs", ($tasks[0].node | numbers | "Node")];
              $tasks[] | [.name, .note, ([$tasks[.needs[]].name] | commas), (.node | numbers)]));

# A link to a part of the page that steps through a run that is explained.
def steps($text; $part): {steps: {$text, $part, run: (explained | reference), command: command_line("explain")}};

# Text that differs between the two forms of the course.
def by_form($pages; $manual): {by_form: {$pages, $manual}};
def in_manual($text; $file): by_form("\($text) (`docs/\($file)`)"; "[\($text)](../\($file))");

# What tools/course/source.cpp turns a page into. $line is that of the source.

# The list ends the `try`, or jq 1.6 would also catch the errors of all that follows.
def all_of($line; values):
  [try [values] catch {reason: .}][0]
  | if type == "array" then . else error("line \($line): \(.reason)") end;

def one($line; values):
  all_of($line; values)
  | if length == 1 then .[0] else error("line \($line): this gives \(length) values, not one") end;

def piece($line; value):
  one($line; value | if type == "object" and (.picture // .steps // .by_form) then . else text end);

def claim($line; $name; comparisons):
  all_of($line; comparisons | if .holds | type == "boolean" then . else error("this is no comparison") end)
  | if . == [] then error("line \($line): this claim compares nothing") else .[] end
  | select(.holds | not) | {refuted: "line \($line): \($name): it is false that \(.says)"};

def control($line; $title; first; options):
  one($line; options) as $options
  | one($line; first as $first | $options | index([$first]) // error("\($first) is not in the list")) as $first
  | range($options | length) as $place
  | [{$title, $first, $place, value: $options[$place], options: ($options | map(tostring))}];
