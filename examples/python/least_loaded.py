"""A mapping: from the roots down, each column or light subtree goes to the least loaded node."""
import json
import sys

problem = json.load(sys.stdin)
parent: list[int] = problem["parent"]
work: list[int] = problem["work"]
subtree = work.copy()
for j, up in enumerate(parent):
    if up >= 0:
        subtree[up] += subtree[j]
light = sum(work) / problem["nodes"] / 4
owner, load = [0] * len(parent), [0] * problem["nodes"]
for j in reversed(range(len(parent))):
    if parent[j] >= 0 and subtree[parent[j]] <= light:
        owner[j] = owner[parent[j]]
    else:
        owner[j] = load.index(min(load))
        load[owner[j]] += subtree[j] if subtree[j] <= light else work[j]
json.dump({"owner": owner}, sys.stdout)
