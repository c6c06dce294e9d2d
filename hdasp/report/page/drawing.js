// One side's automaton as SVG: whole when it can be read at that size, or else the part around a state.

const FONT = 14;
const LINE = 18;
const MOST_LINES = 4;
const GOOD_SCALE = 0.85;
const LEAST_SCALE = 0.74; // worth it only to show the whole automaton
const SIZES = [40, 28, 20, 14, 10, 8, 6, 5, 4, 3];

let ruler;

function textWidth(text) {
  if (!ruler) {
    ruler = document.createElement("canvas").getContext("2d");
    ruler.font = `${FONT}px ${getComputedStyle(document.documentElement).getPropertyValue("--mono")}`;
  }
  return ruler.measureText(text).width;
}

const stateName = (id) => `s${id}`;

const labelText = ({ label, negative }) => (negative ? `−${label}` : label);

/** The lines of the label of some transitions, and the size of that label. */
function caption(transitions) {
  const kept = transitions.length > MOST_LINES ? transitions.slice(0, MOST_LINES - 1) : transitions;
  const lines = kept.map((transition) => ({ transition, text: shorten(labelText(transition), 30) }));
  if (kept !== transitions) lines.push({ text: `+${transitions.length - kept.length} more` });
  const width = Math.max(...lines.map((line) => textWidth(line.text))) + 6;
  return { transitions, lines, width, height: lines.length * LINE };
}

class Drawing {
  constructor(automaton, onState) {
    this.automaton = automaton;
    this.onState = onState;
    this.element = html("div", { class: "drawing" });
  }

  /** A layout of some states, which are labelled by their process when it has at most `room` characters. */
  arrange(ids, room, box) {
    const arrows = this.automaton.arrows(ids);
    if (arrows.length > 90 && ids.length > SIZES.at(-1)) return undefined;
    const nodes = ids.map((id) => {
      const state = this.automaton.states.get(id);
      const loops = arrows.filter((arrow) => arrow.source === id && arrow.target === id);
      const text = state.process.length <= room ? state.process : stateName(id);
      const loop = loops.length ? caption(loops.flatMap((arrow) => arrow.transitions)) : undefined;
      return { id, state, text, loop, width: Math.max(30, textWidth(text) + 18), height: 30 };
    });
    const edges = arrows.filter((arrow) => arrow.source !== arrow.target);
    return layOut(
      nodes,
      edges.map((arrow) => ({ ...arrow, ...caption(arrow.transitions) })),
      box,
    );
  }

  /** The first readable layout of `ids`, with processes in the states if they fit. */
  readable(ids, box, leastScale = GOOD_SCALE) {
    for (const room of [40, 18, 0]) {
      const layout = this.arrange(ids, room, box);
      if (!layout) return undefined;
      const tangled = layout.crossings > 3 + layout.edges.length / 3;
      if (layout.scale >= (room ? GOOD_SCALE : leastScale) && !tangled) return layout;
    }
    return undefined;
  }

  /** As much as can be read in the box: everything, or else a neighbourhood of the first of `wanted`. */
  choose(wanted, previous, box) {
    const { automaton } = this;
    const whole =
      automaton.states.size <= SIZES[0] && this.readable([...automaton.states.keys()], box, LEAST_SCALE);
    if (whole) return whole;
    const cameFrom = automaton.from(previous).some(({ target }) => target === wanted[0]);
    const part = (size) => [...new Set([...(cameFrom ? [previous] : []), ...automaton.around(wanted, size)])];
    for (const size of SIZES.slice(2)) {
      const layout = this.readable(part(size), box);
      if (layout) return layout;
    }
    return this.arrange(part(SIZES.at(-1)), 0, box);
  }

  /** A layout stays while it shows all that is wanted and the moves ahead, so that only the lights move. */
  layoutFor(wanted, previous, box) {
    const needed = [...wanted, ...this.automaton.from(wanted[0]).map(({ target }) => target)];
    const missing = (id) =>
      this.automaton.states.has(id) && !this.layout.nodes.some((node) => node.id === id);
    const size = `${box.width} ${box.height}`;
    if (this.size !== size || needed.some(missing)) this.layout = this.choose(wanted, previous, box);
    this.size = size;
    return this.layout;
  }

  /** Draws around `current`. `colour` styles that state's local names. Returns what it drew. */
  draw({ current, previous, next, colour }) {
    const { states, initial } = this.automaton;
    this.parts = { states: new Map(), transitions: new Map() };
    if (!states.size) {
      put(this.element);
      return { states: 0, transitions: [] };
    }
    // The drawing grows with the type of the page.
    const zoom = parseFloat(getComputedStyle(document.documentElement).fontSize) / 15;
    const box = { width: this.element.clientWidth / zoom, height: this.element.clientHeight / zoom };
    const centre = [current, initial, states.keys().next().value].find((id) => states.has(id));
    const layout = this.layoutFor([centre, next], previous, box);
    const scale = zoom * Math.min(layout.scale, 1.3);
    const shown = new Set(layout.nodes.map((node) => node.id));
    const loops = layout.nodes.filter((node) => node.loop);
    const edges = [
      ...layout.edges,
      ...loops.map((node) => ({
        ...node.loop,
        ...routeLoop(node, layout.horizontal),
        source: node.id,
        negative: node.loop.transitions.every((transition) => transition.negative),
      })),
    ];
    const tint = (id) => (id === current ? colour : undefined);
    const picture = svg(
      "svg",
      {
        viewBox: `0 0 ${layout.width} ${layout.height}`,
        width: Math.floor(layout.width * scale),
        height: Math.floor(layout.height * scale),
        role: "img",
        "aria-label": `Automaton with ${count(states.size, "state")}`,
      },
      edges.map((edge) => this.drawArrow(edge)),
      edges.map((edge) => this.drawLabel(edge, tint(edge.source))),
      layout.nodes.map((node) => this.drawState(node, layout.horizontal, shown, tint(node.id))),
    );
    this.parts.states.get(current)?.classList.add("current");
    put(this.element, picture);
    return { states: shown.size, transitions: [...this.parts.transitions.keys()] };
  }

  drawArrow({ path, tip, from, negative, transitions }) {
    const angle = (Math.atan2(tip.y - from.y, tip.x - from.x) * 180) / Math.PI;
    const head = {
      class: "head",
      d: "M1 0L-9 -4.2L-9 4.2Z",
      transform: `translate(${tip.x} ${tip.y}) rotate(${angle})`,
    };
    const arrow = svg(
      "g",
      { class: classes("arrow", negative && "negative") },
      svg("path", { d: path }),
      svg("path", head),
    );
    for (const transition of transitions) this.parts.transitions.set(transition, [arrow]);
    return arrow;
  }

  drawLabel({ x, y, width, height, lines, transitions }, colour) {
    const texts = lines.map(({ text, transition }, at) => {
      const place = { x, y: y - height / 2 + (at + 0.5) * LINE };
      const line = svg("text", place, transition ? spans(tokenize(text), colour) : text);
      this.parts.transitions.get(transition)?.push(line);
      return line;
    });
    const title = transitions.map(labelText).join("\n");
    const ground = svg("rect", { x: x - width / 2, y: y - height / 2, width, height, rx: 5 });
    return svg("g", { class: "label" }, svg("title", {}, title), ground, texts);
  }

  drawState({ id, state, text, x, y, width, height }, horizontal, shown, colour) {
    const hidden = this.automaton.from(id).filter((transition) => !shown.has(transition.target)).length;
    const notes = [
      hidden && `${count(hidden, "transition")} not drawn`,
      state.explored === false && "not explored",
    ];
    const entry = horizontal
      ? `translate(${-width / 2 - 1} 0)`
      : `translate(0 ${-height / 2 - 1}) rotate(90)`;
    const group = svg(
      "g",
      {
        class: classes("state", state.explored === false && "unexplored"),
        transform: `translate(${x} ${y})`,
        "data-state": id,
        click: () => this.onState(id),
      },
      svg("title", {}, [`${stateName(id)}: ${state.process}`, ...notes].filter(Boolean).join("\n")),
      id === this.automaton.initial &&
        svg("path", { class: "entry", d: "M-19 0H-8M0 0L-8 -4V4Z", transform: entry }),
      svg("rect", { x: -width / 2, y: -height / 2, width, height, rx: height / 2 }),
      svg("text", {}, text === state.process ? spans(scan(text), colour) : text),
      hidden && svg("text", { class: "more", x: width / 2 + 2, y: height / 2 + 3 }, `+${hidden}`),
    );
    this.parts.states.set(id, group);
    return group;
  }

  /** Gives the class `style` to a state and to some transitions, and takes it from all others. */
  light(style, state, transitions = []) {
    for (const part of this.element.querySelectorAll(`.${style}`)) part.classList.remove(style);
    const parts = transitions.flatMap((transition) => this.parts.transitions.get(transition) ?? []);
    for (const part of [this.parts.states.get(state), ...parts]) part?.classList.add(style);
  }
}

const spans = (tokens, colour) => runs(tokens, colour, (style, text) => svg("tspan", { class: style }, text));
