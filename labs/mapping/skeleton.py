"""A mapping. Read handout.md, and then improve `choose_owners`."""
import json
import sys


def choose_owners(parent: list[int], work: list[int], nodes: int) -> list[int]:
    """Returns a node for each column. This one gives each node an equal run of columns."""
    return [j * nodes // len(parent) for j in range(len(parent))]


problem = json.load(sys.stdin)
owners = choose_owners(problem["parent"], problem["work"], problem["nodes"])
json.dump({"owner": owners}, sys.stdout)
