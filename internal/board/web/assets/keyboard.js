// What the keys do. The dialog #keys lists them.

import {dialog, typed} from './dom.js';
import {hold, listBest, takeBest, togglePin} from './edit.js';
import {carryOn, drop, lift, release, step} from './hand.js';
import {openPublishing} from './publish.js';
import {closeBrief, openBrief} from './search.js';
import {findNext, select, selectNamesakes, selectNone, visitNext} from './select.js';
import {focusBoard, hasOverview, state, update} from './state.js';
import {act, inOrder} from './sync.js';
import {reveal, showAll, view, zoom} from './viewport.js';

/** Moves the hand, or else the cursor. @param {KeyboardEvent} event @param {number} count */
function travel(event, count) {
  if (state.hand) return step(count, event.shiftKey);
  const {units} = state.day;
  // An order that has left the day leaves the cursor between its neighbours.
  const from = state.positions.get(state.cursor) ?? (state.stood ? state.stood - Number(count > 0) : Math.ceil(view().left));
  const position = Math.max(1, Math.min(units.length, from + count));
  if (units.length === 0) return;
  if (event.ctrlKey || event.metaKey) update({cursor: units[position - 1]});
  else select(units[position - 1], event.shiftKey ? 'extend' : 'only');
  reveal(position);
}

const page = () => Math.max(1, Math.floor(view().span / 2));

/** @typedef {Record<string, (event: KeyboardEvent) => unknown>} Keys */

/** @type {Keys} */
const travelling = {
  arrowleft: event => travel(event, -1),
  arrowright: event => travel(event, 1),
  arrowup: event => travel(event, -1),
  arrowdown: event => travel(event, 1),
  pageup: event => travel(event, -page()),
  pagedown: event => travel(event, page()),
  home: event => travel(event, -Infinity),
  end: event => travel(event, Infinity),
};

/** @type {Keys} */
const turning = {',': () => carryOn(-1), '.': () => carryOn(1)};

/** @type {Keys} */
const always = {
  ...travelling,
  ...turning,
  '+': () => zoom(2),
  '=': () => zoom(2),
  '-': () => zoom(0.5),
  0: showAll,
};

/** @type {Keys} */
const carrying = {...always, ' ': drop, enter: drop, escape: release};

/** The week hides the open day, so no key acts on that, and the arrows scroll. @type {Keys} */
const weekly = {
  ...turning,
  escape: () => [selectNone(), closeBrief()],
  w: () => update({showsWeek: !state.showsWeek && hasOverview()}),
  enter: findNext,
  '/': () => typed('find-text', HTMLInputElement).select(),
  '?': () => dialog('keys').showModal(),
};

/** @type {Keys} */
const plain = {
  ...always,
  ...weekly,
  ' ': () => lift(),
  enter: () => (state.offers ? takeBest() : findNext()),
  l: () => update({showsList: !state.showsList}),
  a: selectNamesakes,
  x: () => state.positions.has(state.cursor) && select(state.cursor, 'toggle'),
  p: togglePin,
  h: hold,
  b: listBest,
  n: visitNext,
  i: openBrief,
};

/** @type {Keys} */
const controlled = {
  z: event => act({action: event.shiftKey ? 'redo' : 'undo'}),
  y: () => act({action: 'redo'}),
  s: openPublishing,
};

/** @param {KeyboardEvent} event @returns {Keys[string]|undefined} */
function commandFor(event) {
  const key = event.key.toLowerCase();
  if (state.hand) return carrying[key];
  if (event.ctrlKey || event.metaKey) return controlled[key] ?? (state.showsWeek ? undefined : travelling[key]);
  return (state.showsWeek ? weekly : plain)[key];
}

export function listenToKeys() {
  addEventListener('keydown', event => {
    const target = /** @type {Element} */ (event.target);
    // Not by the target: the focus leaves a dialog when its button is disabled.
    if (event.altKey || document.querySelector('dialog[open]')) return;
    if (target.matches('input, select') && event.key !== 'Escape' && commandFor(event) !== openPublishing) return;
    if (target.matches('button') && !state.hand && [' ', 'Enter'].includes(event.key)) return;
    const command = commandFor(event);
    if (command) event.preventDefault();
    if (event.key === 'Escape' || event.key.toLowerCase() in travelling) focusBoard();
    // Typing must reach the field at once. Any other key acts on the page as the keys before it leave it, even one that means nothing yet.
    if (event.key === '/') command?.(event);
    else inOrder(() => commandFor(event)?.(event));
  });
}
