// Building elements. Data enters the page only as text nodes and attribute values, never as markup.

function fill(element, attributes, children) {
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(key, value);
    else if (value !== undefined && value !== false) element.setAttribute(key, value);
  }
  return put(element, children);
}

/** Replaces the content of an element. Lists are flattened, and what is false or absent is left out. */
function put(element, ...children) {
  element.replaceChildren();
  for (const child of children.flat(Infinity)) if (child) element.append(child);
  return element;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);

const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const classes = (...names) => names.filter(Boolean).join(" ");
const byId = (id) => document.getElementById(id);
const shorten = (text, length) =>
  text.length > length ? `${[...text].slice(0, length - 1).join("")}…` : text;

const HUES = 8;

/** Gives each name a colour when it first appears, so that a name keeps its colour through a play. */
function palette() {
  const hues = new Map();
  return (name) => {
    if (!hues.has(name)) hues.set(name, hues.size % HUES);
    return `name hue-${hues.get(name)}`;
  };
}

/** Tokens as runs of text, in which `colour` gives the class of each free name. */
function runs(tokens, colour, make) {
  const found = [];
  for (const { text, sort } of tokens) {
    const style = sort === "free" ? colour?.(text) : sort === "keyword" && "keyword";
    if (style) found.push(make(style, text));
    else if (typeof found.at(-1) === "string") found[found.length - 1] += text;
    else found.push(text);
  }
  return found;
}

const code = (tokens, colour) =>
  html(
    "code",
    {},
    runs(tokens, colour, (style, text) => html("span", { class: style }, text)),
  );

const prose = (phrase, colour) =>
  phrase.map((part) => (typeof part === "string" ? part : code(part, colour)));

/** Lets the arrow keys, Home and End move the focus among the `selector` elements of a container. */
function arrowKeys(container, selector) {
  container.addEventListener("keydown", (event) => {
    const items = [...container.querySelectorAll(selector)].filter((item) => !item.hidden);
    const at = items.indexOf(document.activeElement);
    const to = {
      ArrowDown: at + 1,
      ArrowRight: at + 1,
      ArrowUp: at - 1,
      ArrowLeft: at - 1,
      Home: 0,
      End: -1,
    };
    if (at < 0 || !(event.key in to) || event.altKey || event.metaKey) return;
    event.preventDefault();
    items.at(to[event.key] % items.length).focus();
  });
  return container;
}
