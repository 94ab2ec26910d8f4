import { treePlaces } from "./tree_layout.js";
import { drawDiscs, drawPaths, newPicture, ownersIn } from "./vertices.js";

/** The elimination tree, with its columns' numbers. @type {DrawPicture} */
export const treePicture = (run, width = 420, height = 420) => {
  const { places, radius } = treePlaces(run.parent, width, height);
  const svg = newPicture("elimination-tree", width, height);
  const [edgeLayer, discLayer] = [0, 1].map(() => svg.append("g"));

  /** @param {PictureView} view */
  const show = (view) => {
    const { linked = places.length, current, solid = [] } = view;
    const paths = { edge: "", active: "" };
    run.parent.slice(0, linked).forEach((parent, j) => {
      if (parent >= 0)
        paths[j === current ? "active" : "edge"] += `M${places[j]}L${places[parent]}`;
    });
    drawPaths(edgeLayer, paths);
    const owners = ownersIn(run, view);
    const discs = places.map((at, j) => ({
      at,
      text: `${j + 1}`,
      node: owners?.[j],
      solid: solid.includes(j),
      kind: j === current ? "current" : "",
    }));
    drawDiscs(discLayer, radius, discs);
  };
  show({});
  return { element: svg.node(), show };
};
