"""Minimum degree: eliminate a vertex with the fewest neighbours, join those, and repeat."""
import heapq
import json
import sys


def choose_order(graph: list[set[int]]) -> list[int]:
    order = []
    left = set(range(len(graph)))
    # A vertex is queued anew whenever its degree changes, and its old entries are passed over.
    queue = sorted((len(graph[v]), v) for v in left)
    while left:
        degree, vertex = heapq.heappop(queue)
        if vertex not in left or degree != len(graph[vertex]):
            continue
        left.remove(vertex)
        order.append(vertex)
        for u in graph[vertex]:
            graph[u] = (graph[u] | graph[vertex]) - {u, vertex}
            heapq.heappush(queue, (len(graph[u]), u))
    return order


problem = json.load(sys.stdin)
pointers, rows = problem["pointers"], problem["rows"]
neighbours = [set(rows[start:end]) for start, end in zip(pointers, pointers[1:])]
json.dump({"order": choose_order(neighbours)}, sys.stdout)
