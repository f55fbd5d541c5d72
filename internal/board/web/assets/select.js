// Choosing orders: by pointing, by name, and by what they break.

import {getOrders} from './client.js';
import {byId} from './dom.js';
import {counted} from './format.js';
import {busyWith, nameOf, state, update} from './state.js';
import {complain, openDay} from './sync.js';
import {reveal} from './viewport.js';

/** @import {Rule, Violation} from './types.js' */

/** How many orders are shown round one that was looked for. */
const closeUp = 48;

/** @param {number} unit @param {'only'|'toggle'|'extend'} how */
export function select(unit, how = 'only') {
  const [from, to] = [state.positions.get(state.anchor), state.positions.get(unit)];
  let selected = new Set([unit]);
  if (how === 'extend' && from && to) {
    selected = new Set(state.day.units.slice(Math.min(from, to) - 1, Math.max(from, to)));
  } else {
    state.anchor = unit;
  }
  if (how === 'toggle') {
    selected = new Set(state.selected);
    if (!selected.delete(unit)) selected.add(unit);
  }
  update({selected, cursor: unit, offers: null, why: null});
}

/** The units of the same order or product, in the open day if the unit is, or else in the backlog. @param {number} unit */
export function namesakes(unit) {
  const beside = state.positions.has(unit) ? state.day.units : state.board.backlog.map(entry => entry.unit);
  return beside.includes(unit) ? beside.filter(other => nameOf(other) === nameOf(unit)) : [unit];
}

export function selectNamesakes() {
  if (state.selected.has(state.cursor)) update({selected: new Set(namesakes(state.cursor)), offers: null, why: null});
}

export const selectNone = () => update({selected: new Set(), offers: null, why: null, toast: ''});

/** @param {MouseEvent} event */
export function selectionMode(event) {
  if (event.shiftKey) return 'extend';
  return event.ctrlKey || event.metaKey ? 'toggle' : 'only';
}

/** Goes to the next unit of a name, or else to the next whose name holds the text. @param {string} text */
export const find = text => busyWith(search(text.trim().toLowerCase()).catch(complain));

/** @param {string} text */
async function search(text) {
  const names = state.orders.map((_, unit) => nameOf(unit).toLowerCase());
  const exact = names.includes(text);
  const matches = [...names.keys()].filter(unit => (exact ? names[unit] === text : names[unit].includes(text)));
  const unit = matches.find(match => match > state.cursor) ?? matches[0];
  if (!text || unit === undefined) return update({toast: text && `No order has “${text}” in its name.`});
  const day = state.positions.has(unit) ? state.open : (await getOrders()).units[unit]?.day;
  await openDay(day ?? state.open);
  select(unit);
  update({toast: matches.length > 1 ? `${counted(matches.length, 'unit')} match. Press Enter for the next.` : ''});
  const position = state.positions.get(unit);
  if (position) reveal(position, closeUp);
  if (matches.length === 1) requestAnimationFrame(() => byId('timeline').focus());
}

/** Says why a place is broken, and selects its last culprit. @param {Rule} rule @param {Violation} violation */
export function explain(rule, violation) {
  const culprit = violation.positions.findLast(position => position >= 1);
  if (culprit) select(state.day.units[culprit - 1]);
  update({why: {...violation, title: rule.name, hard: rule.hard}});
}

/** Goes to one of the broken places, and says why. @param {number} index */
export function visit(index) {
  const {rule, violation} = brokenPlaces()[index];
  explain(rule, violation);
  reveal(Math.max(1, violation.last), closeUp);
}

/** The open day's broken places along the day, those of hard rules first. Changeovers that only cost are none. */
export function brokenPlaces() {
  const places = (state.day.rules ?? []).filter(rule => !rule.cost).flatMap(rule => (rule.violations ?? []).map(violation => ({rule, violation})));
  return places.sort((a, b) => Number(b.rule.hard) - Number(a.rule.hard) || a.violation.last - b.violation.last);
}

export function visitNext() {
  const places = brokenPlaces();
  const shown = places.findIndex(({violation}) => violation.positions === state.why?.positions);
  if (places.length > 0) visit((shown + 1) % places.length);
}
