// Making elements. Strings become text nodes and are never parsed, so users' text cannot turn into markup.

export const byId = (id) => document.getElementById(id);

const isGiven = (value) => value !== undefined && value !== null && value !== false && value !== "";

/** Replace an element's children. Nested lists are flattened, and what is false or empty is left out. */
export function fill(parent, ...children) {
  const fragment = document.createDocumentFragment();
  for (const child of children.flat(Infinity)) if (isGiven(child)) fragment.append(child);
  parent.replaceChildren(fragment);
  return parent;
}

/** `tag` may carry classes ("p.note"). An attribute that is a function is a listener. */
export function make(tag, attributes = {}, ...children) {
  const [name, ...classes] = tag.split(".");
  const element = document.createElement(name);
  if (classes.length > 0) element.className = classes.join(" ");
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(key, value);
    else if (isGiven(value)) element.setAttribute(key, value);
  }
  return children.length > 0 ? fill(element, children) : element;
}

/** `key` finds the button again after a redraw, to give it back the focus. */
export const button = (key, attributes, ...children) =>
  make("button", { type: "button", "data-key": key, ...attributes }, children);

export const toggle = (key, on, attributes, ...children) =>
  button(key, { "aria-pressed": String(on), ...attributes }, children);

export function keepingFocus(redraw) {
  const key = document.activeElement?.dataset.key;
  redraw();
  if (key === undefined) return;
  const again = [...document.querySelectorAll("[data-key]")].find((element) => element.dataset.key === key);
  (again && !again.disabled ? again : byId("results")).focus({ preventScroll: true });
}
