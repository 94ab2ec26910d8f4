import { backwardStory } from "./backward.js";
import { factorStory } from "./factor.js";
import { forwardStory } from "./forward.js";
import { hasSwaps, partitionStory } from "./partition.js";
import { eliminationStory, mappingStory, treeStory } from "./structure.js";

/** The parts that a run has, in order. Links use their names. @param {ExplainedRun} run */
export function partsOf(run) {
  return [
    ...(hasSwaps(run) ? [{ name: "partition", title: "Swaps", tell: partitionStory }] : []),
    { name: "matrix", title: "Fill", tell: eliminationStory },
    { name: "tree", title: "Tree", tell: treeStory },
    { name: "mapping", title: "Mapping", tell: mappingStory },
    { name: "factor", title: "Factor", tell: factorStory },
    { name: "forward", title: "Forward", tell: forwardStory },
    { name: "backward", title: "Backward", tell: backwardStory },
  ];
}
