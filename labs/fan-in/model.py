"""Fan-in: a node sums its own updates to a column, and sends the owner one message for them all."""
from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sparsecube import Factor, Node


async def fan_in(node: Node, factor: Factor) -> None:
    for j in factor.rows:
        update = factor.update_to(j)
        if factor.owner[j] != node.id:
            node.send(factor.owner[j], tag=j, reals=update)
            continue
        factor.subtract(j, update)
        for _ in factor.contributors(j):
            factor.subtract(j, (await node.receive(tag=j)).reals)
        factor.divide(j)
