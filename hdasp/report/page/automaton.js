// The automaton of one side, and the part of it around a state.

class SideAutomaton {
  /** The states of `graph` that the initial state or one of `named` reaches. The graph may be cut. */
  constructor(graph, initial, named) {
    const all = new Map(graph.states.map((state) => [state.id, state]));
    this.initial = initial;
    this.leaving = new Map();
    for (const transition of graph.transitions) append(this.leaving, transition.source, transition);
    this.states = new Map();
    const reach = (root) => {
      const queue = [root];
      for (const id of queue) {
        if (this.states.has(id) || !all.has(id)) continue;
        this.states.set(id, all.get(id));
        for (const transition of this.from(id)) queue.push(transition.target);
      }
    };
    [initial, ...named].forEach(reach);
  }

  from(id) {
    return this.leaving.get(id) ?? [];
  }

  /** The transitions that a move of the game can be. It may first pass one that is labelled `unplayed`. */
  movesFrom(id, unplayed) {
    return this.from(id).flatMap((first) => (first.label === unplayed ? this.from(first.target) : first));
  }

  /** At most `size` states: those of `wanted` first, and then the nearest that they lead to. */
  around(wanted, size) {
    const found = new Set(wanted.filter((id) => this.states.has(id)).slice(0, size));
    for (const id of found) {
      for (const { target } of this.from(id)) {
        if (found.size < size && this.states.has(target)) found.add(target);
      }
    }
    return [...found];
  }

  /** The transitions among `ids` as arrows, each with one or more transitions. Loops and crowds share one. */
  arrows(ids) {
    const shown = new Set(ids);
    const bundles = new Map();
    for (const transition of ids.flatMap((id) => this.from(id))) {
      const { source, target, negative } = transition;
      if (shown.has(target)) append(bundles, JSON.stringify([source, target, !!negative]), transition);
    }
    return [...bundles.values()].flatMap((bundle) => {
      const { source, target, negative } = bundle[0];
      const groups = source === target || bundle.length > 2 ? [bundle] : bundle.map((single) => [single]);
      return groups.map((transitions) => ({ source, target, negative, transitions }));
    });
  }
}
