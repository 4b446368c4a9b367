// Building the page. Strings become text nodes here, and nothing is ever parsed as HTML.

/** @typedef {Record<string, string | number | boolean | undefined>} Attributes */
/** @typedef {Node | string | false | undefined} Child */

/**
 * Finds an element of the page, of the given kind.
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function find(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return element;
}

export const part = (/** @type {string} */ id) => find(id, HTMLElement);
export const button = (/** @type {string} */ id) => find(id, HTMLButtonElement);
export const field = (/** @type {string} */ id) => find(id, HTMLInputElement);
export const menu = (/** @type {string} */ id) => find(id, HTMLSelectElement);
export const dialog = (/** @type {string} */ id) => find(id, HTMLDialogElement);

/**
 * Sets attributes. One that is false or undefined is removed.
 * @param {Element} element
 * @param {Attributes} attributes
 */
export function set(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (value === false || value === undefined) element.removeAttribute(name);
    else element.setAttribute(name, String(value));
  }
}

/**
 * Replaces what an element holds, leaving out the children that are false or undefined.
 * @param {Element} element
 * @param {Child[]} children
 */
export function fill(element, ...children) {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  set(element, attributes);
  fill(element, ...children);
  return element;
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  set(element, attributes);
  fill(element, ...children);
  return element;
}

export const icon = (/** @type {string} */ name) => svg("svg", {}, svg("use", { href: `#i-${name}` }));

/**
 * @param {Attributes} attributes
 * @param {() => void} act
 * @param {Child[]} children
 */
export function action(attributes, act, ...children) {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.onclick = act;
  return element;
}

/**
 * Sets an element's text only if it differs, so that a live region does not repeat itself.
 * @param {Element} element
 * @param {string} text
 */
export function write(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Changes a button's icon and words in place: new nodes would swallow a click that has begun.
 * @param {HTMLButtonElement} element
 * @param {string} name
 * @param {string} words
 */
export function relabel(element, name, words) {
  element.querySelector("use")?.setAttribute("href", `#i-${name}`);
  write(element.querySelector("span") ?? element, words);
}

/**
 * Fills a group with radio buttons, and returns a function that selects one.
 * @param {HTMLElement} group
 * @param {{name: string, title: string}[]} choices
 * @param {(name: string) => void} chosen
 */
export function segments(group, choices, chosen) {
  const radios = choices.map(({ name, title }) => {
    const radio = html("input", { type: "radio", name: group.id, value: name });
    radio.onchange = () => chosen(name);
    group.append(html("label", {}, radio, html("span", {}, title)));
    return radio;
  });
  return (/** @type {string} */ name) => radios.forEach((radio) => (radio.checked = radio.value === name));
}

/**
 * Scrolls a box, and not the page, until an element inside it can be seen.
 * @param {Element} box
 * @param {Element} element
 */
export function reveal(box, element) {
  const outer = box.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.bottom) box.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  if (inner.left < outer.left || inner.right > outer.right) box.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
}
