"""A scheduler: by the longest way to the end, each task to the node where it finishes first."""
import json
import sys

problem = json.load(sys.stdin)
seconds: list[float] = problem["seconds"]
costs: dict[str, float] = problem["costs"]
needs = [list(zip(problem["predecessors"][first:end], problem["bytes"][first:end]))
         for first, end in zip(problem["pointers"], problem["pointers"][1:])]
way = seconds.copy()
for task in reversed(range(len(seconds))):
    for other, _ in needs[task]:
        way[other] = max(way[other], seconds[other] + way[task])
owner, end, free = [0] * len(seconds), [0.0] * len(seconds), [0.0] * problem["nodes"]


def finish(task: int, node: int) -> float:
    start, overhead = free[node], 0.0
    for other, size in needs[task]:
        remote = owner[other] != node
        start = max(start, end[other] + remote * size * costs["link_per_byte"])
        overhead += remote * (costs["send_overhead"] + costs["receive_overhead"])
    return start + overhead + seconds[task] / float(problem["speeds"][node])


for task in sorted(range(len(seconds)), key=lambda task: -way[task]):
    owner[task] = min(range(len(free)), key=lambda node: finish(task, node))
    end[task] = free[owner[task]] = finish(task, owner[task])
json.dump({"owner": owner, "priority": [-length for length in way]}, sys.stdout)
