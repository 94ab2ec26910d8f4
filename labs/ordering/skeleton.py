"""An ordering. Read handout.md, and then improve `choose_order`."""
import json
import sys


def choose_order(graph: list[set[int]]) -> list[int]:
    """`graph[v]` holds the neighbours of vertex v. Returns the vertices in the order chosen."""
    return list(range(len(graph)))


problem = json.load(sys.stdin)
pointers, rows = problem["pointers"], problem["rows"]
neighbours = [set(rows[start:end]) for start, end in zip(pointers, pointers[1:])]
json.dump({"order": choose_order(neighbours)}, sys.stdout)
