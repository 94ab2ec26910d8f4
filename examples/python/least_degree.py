"""An ordering: eliminate a vertex of least degree, join its neighbours, and repeat."""
import json
import sys

problem = json.load(sys.stdin)
pointers: list[int] = problem["pointers"]
graph = {v: set(problem["rows"][pointers[v]:pointers[v + 1]]) for v in range(len(pointers) - 1)}
order: list[int] = []
while graph:
    vertex = min(graph, key=lambda v: len(graph[v]))
    neighbours = graph.pop(vertex)
    for other in neighbours:
        graph[other] = (graph[other] | neighbours) - {other, vertex}
    order.append(vertex)
json.dump({"order": order}, sys.stdout)
