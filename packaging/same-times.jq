# Of two results.json: fails unless they have the same simulated times, to a relative 1e-6.
def times: [paths(numbers) as $path | select($path[0] == "runs" and ($path[-1] | IN("time", "busy", "overhead")))
            | {key: ($path | join(".")), value: getpath($path)}] | from_entries;

map(times) as [$here, $there]
| if $here == {} or ($here | keys) != ($there | keys) then error("the two have not the same runs and phases") else . end
| [$here | keys[] | {key: ., here: $here[.], there: $there[.]}
   | .gap = (.here - .there | fabs) / ([.here, .there, 1e-300] | max)]
| max_by(.gap) as $worst
| if $worst.gap > 1e-6 then error("\($worst.key) is \($worst.here) here, but \($worst.there) there")
  else "\(length) times agree, to \($worst.gap)" end
