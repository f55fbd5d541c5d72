// Carrying units to another slot, whether by mouse or by keys.

import {Refusal, askPlaces} from './client.js';
import {move} from './edit.js';
import {sentence} from './format.js';
import {busyWith, daysByLine, isPinned, nameOf, selection, state, update} from './state.js';
import {complain, openDay} from './sync.js';
import {reveal} from './viewport.js';

let asking = new AbortController();

/** Picks up the selection, and says whether it could. */
export function lift() {
  const units = selection();
  const stuck = units.find(unit => isPinned(unit) || (state.positions.get(unit) ?? Infinity) <= state.day.frozen);
  if (units.length === 0) update({toast: 'Select an order first.'});
  else if (state.board.search) update({toast: 'Accept or drop the search’s result first.'});
  else if (stuck !== undefined) update({toast: `${nameOf(stuck)} is ${isPinned(stuck) ? 'pinned: unpin it first' : 'frozen by the scenario'}.`});
  else holdAbove(units);
  return state.hand !== null;
}

/** Holds units above the open day, and asks which of its slots keep the hard rules. @param {number[]} units */
function holdAbove(units) {
  const {day, pins} = state;
  const room = units.filter(unit => !state.positions.has(unit)).length;
  const free = Array.from({length: day.units.length + room}, (_, k) => k + 1).filter(position => position > day.frozen && !pins.has(position));
  const slots = free.slice(0, free.length - units.length + 1);
  /** @type {import('./state.js').Hand} */
  const hand = {units, slots, room, keeping: null, refusal: '', position: 0};
  update({hand, toast: '', why: null, offers: null});
  aim(state.positions.get(units[0]) ?? state.positions.get(state.cursor) ?? 1);
  asking.abort();
  const {signal} = (asking = new AbortController());
  busyWith(askPlaces({revision: day.revision, units, day: state.open}, signal).then(places => {
    hand.keeping = new Set(places.keeping);
  }, error => {
    if (error instanceof Refusal) hand.refusal = sentence(error.message);
    else if (!signal.aborted) complain(error);
  }));
}

/** Opens another day, with whatever is in hand. @param {number} day */
export async function carryTo(day) {
  await openDay(day);
  if (state.hand) holdAbove(state.hand.units);
}

/** Opens the next day of the same line, or the one before, and past its ends another line's. @param {number} by */
export function carryOn(by) {
  const order = daysByLine().flatMap(line => line.indexes);
  return carryTo(order[order.indexOf(state.open) + by] ?? state.open);
}

/** Takes the hand to the nearest slot, or with 0 away from all. @param {number} position */
export function aim(position) {
  const {hand} = state;
  if (!hand) return;
  hand.position = position && hand.slots.reduce((best, slot) => (Math.abs(slot - position) < Math.abs(best - position) ? slot : best));
  update();
}

/** @param {number} count Slots to the right. @param {boolean} marked Counts only those that keep the hard rules. */
export function step(count, marked) {
  const {hand} = state;
  if (!hand) return;
  const slots = hand.slots.filter(slot => !marked || hand.keeping?.has(slot) || slot === hand.position);
  aim(slots[Math.max(0, Math.min(slots.length - 1, slots.indexOf(hand.position) + count))]);
  reveal(hand.position);
}

/** Empties the hand, and returns what it held. */
export function release() {
  const {hand} = state;
  asking.abort();
  update({hand: null});
  return hand;
}

export function drop() {
  const hand = release();
  if (hand?.position) move(hand.units, state.open, hand.position);
}
