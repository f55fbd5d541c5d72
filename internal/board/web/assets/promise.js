// When could more units be built?

import {askPromise, faultOf} from './client.js';
import {button, byId, dialog, isStale, longTable, make, rowOf, typed} from './dom.js';
import {dayName, sentence} from './format.js';
import {busyWith, selection, state} from './state.js';

/** @import {Child} from './dom.js' */
/** @import {Promised} from '../types.js' */

const field = (/** @type {string} */ name) => typed(`wish-${name}`, HTMLInputElement);
const kind = () => typed('wish-kind', HTMLSelectElement);

let asking = new AbortController();

/** Shows something in place of any answer, and gives up one that is awaited. @param {Child[]} children */
function show(...children) {
  asking.abort();
  byId('promised').replaceChildren(make('div', {}, ...children));
}

/** Offers the selected order. */
export function openPromise() {
  const chosen = state.orders[selection()[0]];
  if (chosen) [kind().value, field('name').value] = chosen.order ? ['like', chosen.order] : ['product', chosen.product];
  byId('wish-products').replaceChildren(...[...new Set(state.orders.map(unit => unit.product))].slice(0, 500).map(value => make('option', {value})));
  byId('wish-doubt').hidden = !state.board.cut_short;
  forget();
  dialog('promising').showModal();
  field(chosen ? 'quantity' : 'name').select();
}

function forget() {
  field('name').setAttribute('list', kind().value === 'product' ? 'wish-products' : '');
  show();
}

/** @param {Promised} promise */
const describe = ({date, text, sooner, waiting}) => [
  make('p', {class: 'date'}, make('b', {class: date ? 'good' : 'bad'}, date ? dayName(date) : 'No date')),
  ...text.split('\n').filter(Boolean).map(line => make('p', {}, line)),
  waiting.length > 0 && make('p', {class: 'lead'}, `The date could be ${dayName(sooner ?? '')} if these orders became late, or later than now:`),
  waiting.length > 0 && longTable(['Order', 'Units', 'Due', 'Planned', 'Would be'], waiting,
    ({order, units, due, from, to}) => rowOf(order, String(units), due && dayName(due), dayName(from), to ? dayName(to) : 'backlog')),
];

async function ask() {
  show(make('p', {class: 'lead'}, 'Looking for a date…'));
  asking = new AbortController();
  const {signal} = asking;
  const wish = {
    revision: state.board.revision, [kind().value]: field('name').value, quantity: field('quantity').valueAsNumber,
    day: state.board.horizon || state.showsWeek ? undefined : state.open, force: field('force').checked,
  };
  const answer = await askPromise(wish, signal).then(describe, error => [make('p', {class: 'alert'}, sentence(faultOf(error)))]);
  if (!signal.aborted) show(...answer);
}

/** An answer holds only for the plan that it was asked of. */
export function drawPromise() {
  if (isStale(byId('promised'), [state.board.revision]) && byId('promised').textContent) show(make('p', {class: 'alert info'}, 'The plan has changed. Ask again.'));
}

export function listenToPromise() {
  byId('wish').addEventListener('submit', event => [event.preventDefault(), busyWith(ask())]);
  byId('wish').addEventListener('input', forget);
  dialog('promising').addEventListener('close', forget);
  button('promising-close').addEventListener('click', () => dialog('promising').close());
}
