"""Has SAGA's schedulers place our tasks, and runs their answers on a simulated iPSC/2.

SAGA (Coleman and Krishnamachari) is a library of its own: `pip install 'anrg-saga>=2,<3'`.
"""
import itertools
import logging

import networkx
import saga
import saga.schedulers

import sparsecube as sc

RUN = {"problem": {"name": "grid2d", "size": 30}, "ordering": "metis", "nodes": 8,
       "factor": "tasks"}


def saga_instance(problem: sc.Problem) -> tuple[saga.Network, saga.TaskGraph]:
    """SAGA knows no cost for starting a message, so each edge is given its whole time as a size."""
    graph, costs = problem.to_networkx(), problem.costs
    for *_, edge in graph.edges(data=True):
        edge["seconds"] = (costs["send_overhead"] + costs["receive_overhead"]
                           + edge["bytes"] * costs["link_per_byte"])
    nodes = [(str(node), float(speed)) for node, speed in enumerate(problem.speeds)]
    links = [(one, other, 1.0) for (one, _), (other, _) in itertools.combinations(nodes, 2)]
    return (saga.Network.create(nodes, links),
            saga.TaskGraph.from_nx(networkx.relabel_nodes(graph, str), "seconds", "seconds"))


def main() -> None:
    logging.disable(logging.WARNING)  # SAGA says that it adds a first task, which we drop again.
    with sc.Evaluator(RUN, timing_only=False) as judge:
        print(f"{'scheduler':<12}{'SAGA expects':>14}{'simulated':>12}")
        for name in ("Heft", "Cpop", "MinMin"):
            scheduler = getattr(saga.schedulers, f"{name}Scheduler")()
            schedule = scheduler.schedule(*saga_instance(judge.problem))
            placed = {task.name: task for _, tasks in schedule.items() for task in tasks}
            ours = [placed[str(task)] for task in range(len(judge.problem.seconds))]
            time = judge.simulate([int(task.node) for task in ours], [task.start for task in ours])
            print(f"{'SAGA ' + name:<12}{schedule.makespan:>14.4f}{time:>12.4f}")
        for name in ("heft", "search"):
            print(f"{name:<26}{judge.simulate(*judge.schedule(name)):>12.4f}")


if __name__ == "__main__":
    main()
