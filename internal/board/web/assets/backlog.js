// The orders that no day has. A long backlog is shown a page at a time.

import {byId, fill, make} from './dom.js';
import {number} from './format.js';
import {mainAttribute, scheme, valueOf} from './palette.js';
import {select, selectionMode} from './select.js';
import {focusBoard, nameOf, state, update} from './state.js';

const pageSize = 40;
let page = 0;
let followed = -1;

/** The pointer has its own way to select. The focus moves on, so that Space then picks the unit up. @param {Event} event @param {number} unit */
function choose(event, unit) {
  if (event instanceof MouseEvent && event.detail === 0) select(unit, selectionMode(event));
  focusBoard();
}

/** @param {import('../types.js').Waiting} entry */
export function chip({unit, days_late: late, held}) {
  const attribute = mainAttribute();
  const hue = scheme(state.orders, attribute).get(valueOf(state.orders[unit], attribute)) ?? 'other';
  return make('button', {class: late ? 'chip due' : 'chip', 'data-unit': unit, title: state.orders[unit].product, click: event => choose(event, unit)}, make('i', {class: hue}), nameOf(unit),
    make('small', {}, [held && ' held', late && ' late'].filter(Boolean).join(',')));
}

export function drawBacklog() {
  // What the planner has put there comes first, and then what is late.
  const backlog = state.board.backlog.toSorted((a, b) => Number(b.held ?? false) - Number(a.held ?? false) || (b.days_late ?? 0) - (a.days_late ?? 0));
  const units = backlog.map(entry => entry.unit);
  const pages = Math.max(1, Math.ceil(units.length / pageSize));
  const jumped = followed !== state.cursor && units.includes(state.cursor);
  if (jumped) page = Math.floor(units.indexOf(state.cursor) / pageSize);
  followed = state.cursor;
  page = Math.min(page, pages - 1);
  const turn = (/** @type {number} */ by, /** @type {string} */ label) => make('button', {'aria-label': label, 'data-repeats': '', click() {
    page = (page + by + pages) % pages;
    update();
  }}, by < 0 ? '‹' : '›');
  const holder = byId('backlog');
  fill(holder, [state.board.revision, state.board.reading, page], () => [
    make('b', {}, 'Backlog ', make('small', {}, pages > 1 ? `${number(units.length)}, page ${page + 1} of ${pages}` : number(units.length))),
    units.length === 0 && make('small', {}, 'Drag an order here, or press H, to hold it back.'),
    make('div', {class: 'chips'}, state.board.spare !== undefined && chip({unit: state.board.spare}), ...backlog.slice(page * pageSize, (page + 1) * pageSize).map(chip)),
    pages > 1 && turn(-1, 'Earlier page'),
    pages > 1 && turn(1, 'Later page'),
  ]);
  for (const element of document.querySelectorAll('.chip')) element.ariaPressed = String(state.selected.has(Number(element.getAttribute('data-unit'))));
  if (jumped) holder.querySelector(`[data-unit="${state.cursor}"]`)?.scrollIntoView({block: 'nearest', inline: 'nearest'});
}
