// Elements are made here, and only from text, so that no name is ever read as markup.

/** @typedef {Node|string|false|null|undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string|number|boolean|undefined|((event: Event) => unknown)>} attributes A function listens to the event of that name.
 * @param {Child[]} children
 */
export function make(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(name, value);
    else if (value !== undefined) element.setAttribute(name, String(value));
  }
  element.append(...present(children));
  return element;
}

/** @param {Child[]} children */
const present = children => /** @type {(Node|string)[]} */ (children.filter(Boolean));

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function typed(id, kind) {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return element;
}

/** @param {string} id */
export const byId = id => typed(id, HTMLElement);

/** @param {string} id */
export const button = id => typed(id, HTMLButtonElement);

/** @type {WeakMap<Element, unknown[]>} */
const builtFrom = new WeakMap();

/** Says whether an element was last drawn from other inputs, and notes these. @param {Element} element @param {unknown[]} inputs */
export function isStale(element, inputs) {
  const known = builtFrom.get(element);
  builtFrom.set(element, inputs);
  return known?.length !== inputs.length || inputs.some((input, i) => input !== known[i]);
}

/**
 * Rebuilds an element only if its inputs have changed, so that focus and a click under way survive.
 * @param {Element} element
 * @param {unknown[]} inputs
 * @param {() => Child[]} build
 */
export function fill(element, inputs, build) {
  if (isStale(element, inputs)) element.replaceChildren(...present(build()));
}

/**
 * Is {@link fill} that keeps the children that look the same, so that they need no new layout. They keep their old listeners too.
 * @param {Element} element
 * @param {unknown[]} inputs
 * @param {() => Child[]} build
 */
export function retouch(element, inputs, build) {
  if (!isStale(element, inputs)) return;
  const [olds, news] = [[...element.childNodes], [...make('div', {}, ...build()).childNodes]];
  olds.forEach((old, i) => (news[i] ? old.isEqualNode(news[i]) || old.replaceWith(news[i]) : old.remove()));
  element.append(...news.slice(olds.length));
}

/** @param {string} title @param {Child} value @param {Child} [remark] */
export const tile = (title, value, remark) => make('div', {class: 'tile'}, make('small', {}, title), make('strong', {}, value), remark);

/** @param {string} id */
export const dialog = id => typed(id, HTMLDialogElement);

/**
 * A table that begins with its first rows, and has a button for the others.
 * @template Item
 * @param {(string|HTMLElement)[]} titles
 * @param {Item[]} items
 * @param {(item: Item) => HTMLElement} row
 * @param {{shown: number}} [extent] How many are shown, for one that is drawn again to keep.
 */
export function longTable(titles, items, row, extent = {shown: 100}) {
  const batch = 2000;
  const body = make('tbody');
  const more = make('button', {class: 'more', click() {
    extent.shown += batch;
    grow();
  }});
  function grow() {
    for (const item of items.slice(body.children.length, extent.shown)) body.append(row(item));
    const left = items.length - extent.shown;
    Object.assign(more, {hidden: left <= 0, textContent: `Show ${left > batch ? `${batch.toLocaleString('en')} of ` : ''}the other ${left.toLocaleString('en')}`});
  }
  grow();
  const heads = titles.map(title => (typeof title === 'string' ? make('th', {}, title) : title));
  return make('div', {}, make('table', {}, make('thead', {}, make('tr', {}, ...heads)), body), more);
}

/** @param {Child[]} cells */
export const rowOf = (...cells) => make('tr', {}, ...cells.map(cell => make('td', {}, cell)));
