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

export const byId = (/** @type {string} */ id) => find(id, HTMLElement);
export const buttonById = (/** @type {string} */ id) => find(id, HTMLButtonElement);
export const inputById = (/** @type {string} */ id) => find(id, HTMLInputElement);
export const selectById = (/** @type {string} */ id) => find(id, HTMLSelectElement);
export const textAreaById = (/** @type {string} */ id) => find(id, HTMLTextAreaElement);
export const dialogById = (/** @type {string} */ id) => find(id, HTMLDialogElement);

/**
 * Sets attributes. One that is false or undefined is removed.
 * @param {Element} element
 * @param {Attributes} attributes
 */
export function setAttributes(element, attributes) {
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
export function setChildren(element, ...children) {
  element.replaceChildren(...children.filter((child) => child !== false && child !== undefined));
}

/**
 * Adds or removes children at the end until there are so many. The others keep their focus and animations.
 * @type {(element: Element, count: number, newChild: () => Element) => void}
 */
export function setChildCount(element, count, newChild) {
  while (element.childElementCount > count) element.lastElementChild?.remove();
  while (element.childElementCount < count) element.append(newChild());
}

/**
 * @template {Element} T
 * @param {T} element
 * @param {Attributes} attributes
 * @param {Child[]} children
 */
function build(element, attributes = {}, children = []) {
  setAttributes(element, attributes);
  setChildren(element, ...children);
  return element;
}

/** @type {<K extends keyof HTMLElementTagNameMap>(tag: K, attributes?: Attributes, ...children: Child[]) => HTMLElementTagNameMap[K]} */
export const html = (tag, attributes, ...children) => build(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes?: Attributes, ...children: Child[]) => SVGElement} */
export const svg = (tag, attributes, ...children) => build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const icon = (/** @type {string} */ name) => svg("svg", {}, svg("use", { href: `#i-${name}` }));

/**
 * @param {Attributes} attributes
 * @param {() => void} onClick
 * @param {Child[]} children
 */
export function newButton(attributes, onClick, ...children) {
  const element = html("button", { type: "button", ...attributes }, ...children);
  element.onclick = onClick;
  return element;
}

/**
 * Sets an element's text only if it differs, so that a live region does not repeat itself.
 * @param {Element} element
 * @param {string} text
 */
export function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/**
 * Changes a button's icon and words. It keeps the nodes, because replacing them between press and release loses the click.
 * @param {HTMLButtonElement} element
 * @param {string} name
 * @param {string} words
 */
export function setButtonLabel(element, name, words) {
  element.querySelector("use")?.setAttribute("href", `#i-${name}`);
  setText(element.querySelector("span") ?? element, words);
}

/**
 * Fills a group with radio buttons, and returns a function that selects one.
 * @param {HTMLElement} group
 * @param {{name: string, title: string}[]} choices
 * @param {(name: string) => void} chosen
 */
export function radioGroup(group, choices, chosen) {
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
export function scrollWithin(box, element) {
  const outer = box.getBoundingClientRect();
  const inner = element.getBoundingClientRect();
  if (inner.top < outer.top || inner.bottom > outer.bottom) box.scrollTop += (inner.top + inner.bottom - outer.top - outer.bottom) / 2;
  if (inner.left < outer.left || inner.right > outer.right) box.scrollLeft += (inner.left + inner.right - outer.left - outer.right) / 2;
}
