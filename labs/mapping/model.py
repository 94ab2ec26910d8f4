"""Proportional mapping: a subtree gets a share of the nodes that matches its share of the work."""
import json
import math
import sys


def choose_owners(parent: list[int], work: list[int], nodes: int) -> list[int]:
    columns = len(parent)
    # The extra last entry, which Python also calls -1, stands for the parent of all roots.
    children: list[list[int]] = [[] for _ in range(columns + 1)]
    subtree = work + [0]
    for j, up in enumerate(parent):
        children[up].append(j)
        subtree[up] += subtree[j]

    # From the roots down, the children divide their parent's stretch of the nodes.
    stretch = [(0.0, float(nodes))] * (columns + 1)
    for j in reversed(range(columns + 1)):
        low, high = stretch[j]
        width = (high - low) / max(1, sum(subtree[child] for child in children[j]))
        for child in children[j]:
            stretch[child] = (low, low + width * subtree[child])
            low += width * subtree[child]

    # From the leaves up, a column goes to the node of its stretch that has waited longest for one.
    owner = []
    last_turn = [-1] * nodes
    for j in range(columns):
        low, high = stretch[j]
        team = range(round(low), round(high)) or [min(math.floor((low + high) / 2), nodes - 1)]
        owner.append(min(team, key=last_turn.__getitem__))
        last_turn[owner[j]] = j
    return owner


problem = json.load(sys.stdin)
owners = choose_owners(problem["parent"], problem["work"], problem["nodes"])
json.dump({"owner": owners}, sys.stdout)
