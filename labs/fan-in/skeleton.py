"""A factorization. Read handout.md, and then complete `fan_in`."""
from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from sparsecube import Factor, Node


async def fan_in(node: Node, factor: Factor) -> None:
    """Runs on every node. As it stands it is right on one node only, since it sends nothing."""
    for j in factor.columns:
        factor.subtract(j, factor.update_to(j))
        factor.divide(j)
