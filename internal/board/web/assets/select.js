// Choosing orders: by pointing, by name, and by what they break.

import {getDay, getOrders} from './client.js';
import {change, number} from './format.js';
import {daysByLine, isFixed, nameOf, state, unitsAt, update, verdict} from './state.js';
import {complain, openDay} from './sync.js';
import {reveal} from './viewport.js';

/** @import {Rule, Violation} from '../types.js' */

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

/** Opens a unit's day, and selects it there. @param {number} unit @param {number|undefined} day */
export async function goTo(unit, day) {
  if (day !== undefined || !state.showsWeek) await openDay(day ?? state.open);
  select(unit);
  const position = state.positions.get(unit);
  if (position && day !== undefined) reveal(position, closeUp);
}

let sought = {text: '', found: -1};

/** Goes to the first unit of a name, or else to the first whose name holds the text. Asked again, it goes on. @param {string} text */
export function find(text) {
  text = text.trim().toLowerCase();
  if (text !== sought.text) sought = {text, found: -1};
  return search().catch(complain);
}

/** Goes on from the last match, while that is still selected. */
export const findNext = () => state.selected.has(sought.found) && search().catch(complain);

/** Matches come as they are built: the open day's, then those of the other days, and last the backlog's. */
async function search() {
  const {text, found} = sought;
  const names = state.orders.map((_, unit) => nameOf(unit).toLowerCase());
  const exact = names.includes(text);
  const matches = new Set([...names.keys()].filter(unit => text && (exact ? names[unit] === text : names[unit].includes(text))));
  if (matches.size === 0) return update({toast: text && `No order has “${text}” in its name.`});
  const here = state.day.units.filter(unit => matches.has(unit));
  const listed = here.length < matches.size ? (await getOrders()).units : [];
  const days = daysByLine().flatMap(line => line.indexes);
  const dayOf = (/** @type {number} */ unit) => (state.positions.has(unit) ? state.open : listed[unit]?.day);
  const stops = [...days, undefined].filter(day => [...matches].some(unit => dayOf(unit) === day));
  /** @param {number|undefined} day */
  const matchesOf = async day => (day === undefined ? [...matches].filter(unit => dayOf(unit) === undefined) : (await getDay(day)).units.filter(unit => matches.has(unit)));
  let day = matches.has(found) ? dayOf(found) : stops.includes(state.open) ? state.open : stops[0];
  const beside = day === state.open ? here : await matchesOf(day);
  let unit = beside[beside.indexOf(found) + 1];
  if (unit === undefined) {
    day = stops[(stops.indexOf(day) + 1) % stops.length];
    [unit] = await matchesOf(day);
  }
  await goTo((sought.found = unit), day);
  update({toast: matches.size > 1 ? `${number(matches.size)} units match. Press Enter for the next.` : ''});
}

/** The units of the last move, if that has broken a place: they are at fault there, have left it, or the rule was kept before. @param {Rule} rule @param {Violation} violation */
function movedInto({name, shop}, {first, last, positions}) {
  const {moved, board} = state;
  const score = verdict().scores.find(s => s.name === name && s.kind !== 'priority');
  if (moved?.revision !== board.revision || !score || change(score.value, score.before) <= 0) return [];
  const left = !shop && moved.from.some(position => position >= first - moved.units.length && position <= last + moved.units.length);
  return score.before === 0 || left || unitsAt(positions, shop).some(unit => moved.units.includes(unit)) ? moved.units : [];
}

/** Says why a place is broken, and selects what is to move to mend it. @param {Rule} rule @param {Violation} violation */
export function explain(rule, violation) {
  const culprits = unitsAt(violation.positions, rule.shop);
  const moved = movedInto(rule, violation);
  if (moved.length > 0) {
    update({selected: new Set(moved), cursor: moved[0], anchor: moved[0], offers: null});
  } else if (culprits.length > 0) {
    select(culprits.find(unit => state.selected.has(unit)) ?? culprits.findLast(unit => !isFixed(unit)) ?? culprits[culprits.length - 1]);
  }
  update({why: {...violation, title: rule.name, hard: rule.hard, shop: rule.shop}});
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
