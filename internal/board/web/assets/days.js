// A card for each day, which opens it and takes a drop.

import {byId, fill, make} from './dom.js';
import {dayName, number} from './format.js';
import {carryTo} from './hand.js';
import {state, update} from './state.js';

/** @import {Summary} from './types.js' */

/** @param {Summary} day */
export const isSound = day => day.buildable && (day.checks ?? []).every(check => check.holds);

/** @param {Summary} day @param {number} index @param {boolean} named */
function card(day, index, named) {
  return make('button', {'data-day': index, click: () => carryTo(index)},
    make('b', {}, dayName(day.demand)), ' ', make('b', {class: isSound(day) ? 'good' : 'bad'}, isSound(day) ? '✓' : '✕'),
    make('small', {}, named && `${day.scenario} · `, number(day.units)));
}

export function drawDays() {
  const {days, revision} = state.board;
  const nav = byId('days');
  nav.hidden = days.length < 2;
  byId('week').hidden = !state.showsWeek;
  byId('day').hidden = state.showsWeek;
  fill(nav, [revision], () => [
    make('button', {id: 'all-days', title: 'W', click: () => update({showsWeek: true})}, 'All days'),
    ...days.map((day, index) => card(day, index, days.some(other => other.scenario !== day.scenario))),
  ]);
  [...nav.children].forEach((child, i) => {
    const current = String(i === (state.showsWeek ? 0 : state.open + 1));
    if (current === 'true' && child.ariaCurrent !== current) child.scrollIntoView({block: 'nearest', inline: 'nearest'});
    child.ariaCurrent = current;
  });
}
