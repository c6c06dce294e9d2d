// The combinatorial half of a layered drawing: which layer a node is in, and the order inside layers.
// States take the even layers. Labels take the odd ones, so that nothing can overlap them.

/** Each node's distance from the first node, or from the first that is left unreached. */
function ranksByDistance(nodes, edges) {
  const ranks = new Map();
  for (const root of nodes) {
    if (ranks.has(root.id)) continue;
    const into = edges.find((edge) => edge.source === root.id && ranks.has(edge.target));
    ranks.set(root.id, into ? Math.max(0, ranks.get(into.target) - 1) : 0);
    const queue = [root.id];
    for (const id of queue) {
      for (const { source, target } of edges) {
        if (source !== id || ranks.has(target)) continue;
        ranks.set(target, ranks.get(id) + 1);
        queue.push(target);
      }
    }
  }
  return ranks;
}

/** Ranks in which no edge stays inside a layer. They read better, but take more room. */
function ranksByDepth(nodes, edges) {
  const distances = ranksByDistance(nodes, edges);
  const ranks = new Map();
  for (const id of distances.keys()) {
    const earlier = edges.flatMap(({ source, target }) =>
      target === id ? [source] : source === id ? [target] : [],
    );
    ranks.set(id, Math.max(distances.get(id), ...earlier.map((other) => (ranks.get(other) ?? -1) + 1)));
  }
  return ranks;
}

/** Layers of cells, and for each edge its chain of cells. A cell holds a node, a label or just a bend. */
function buildLayers(nodes, edges, ranks) {
  const layers = [];
  const add = (layer, content) => {
    while (layers.length <= layer) layers.push([]);
    const cell = { ...content, layer, above: [], below: [] };
    layers[layer].push(cell);
    return cell;
  };
  const cells = new Map(nodes.map((node) => [node.id, add(2 * ranks.get(node.id), { node })]));
  const chains = edges.map((edge) => {
    const [first, last] = [cells.get(edge.source), cells.get(edge.target)];
    const span = Math.abs(last.layer - first.layer);
    const direction = last.layer < first.layer ? -1 : 1;
    const chain = [first, add(first.layer + direction, { edge })];
    for (let step = 2; step < span; step++) chain.push(add(first.layer + direction * step, {}));
    chain.push(last);
    chain.slice(1).forEach((cell, at) => {
      const [upper, lower] = cell.layer > chain[at].layer ? [chain[at], cell] : [cell, chain[at]];
      upper.below.push(lower);
      lower.above.push(upper);
    });
    return chain;
  });
  return { layers, chains };
}

const mean = (numbers) => numbers.reduce((sum, number) => sum + number, 0) / numbers.length;

function crossingsBelow(layer) {
  const ends = layer.flatMap((cell) => cell.below.map((lower) => lower.order).sort((a, b) => a - b));
  let crossings = 0;
  ends.forEach((end, at) => {
    for (let earlier = 0; earlier < at; earlier++) if (ends[earlier] > end) crossings++;
  });
  return crossings;
}

/** Sorts the layers by barycentres, down and up in turn. Keeps the best order, and returns its crossings. */
function orderLayers(layers) {
  const number = (layer) => layer.forEach((cell, order) => (cell.order = order));
  layers.forEach(number);
  let best = { crossings: Infinity };
  for (let sweep = 0; sweep < 8 && best.crossings; sweep++) {
    const [sequence, side] = sweep % 2 ? [[...layers].reverse(), "below"] : [layers, "above"];
    for (const layer of sequence) {
      const weight = (cell) => mean(cell[side].map((other) => other.order));
      // A cell with no neighbour on that side keeps its place.
      const movable = layer.filter((cell) => cell[side].length).sort((a, b) => weight(a) - weight(b));
      layer.forEach((cell, at) => cell[side].length && (layer[at] = movable.shift()));
      number(layer);
    }
    const crossings = layers.reduce((sum, layer) => sum + crossingsBelow(layer), 0);
    if (crossings < best.crossings) best = { crossings, layers: layers.map((layer) => [...layer]) };
  }
  layers.splice(0, layers.length, ...best.layers);
  layers.forEach(number);
  return best.crossings;
}
