// Carrying units to another slot, whether by mouse or by keys.

import {Refusal, askPlaces} from './client.js';
import {move} from './edit.js';
import {sentence} from './format.js';
import {busyWith, daysByLine, isFixed, isPinned, nameOf, selection, state, undecided, update} from './state.js';
import {complain, openDay} from './sync.js';
import {reveal} from './viewport.js';

let asking = new AbortController();

/** Picks up the selection, and says whether it could. @param {number} [grabbed] The unit under the pointer. Without one, the keys carry. */
export function lift(grabbed) {
  const units = selection();
  const stuck = units.find(isFixed);
  if (units.length === 0) update({toast: 'Select an order first.'});
  else if (undecided()) update({toast: 'Accept or drop the search’s result first.'});
  else if (stuck !== undefined) update({toast: `${nameOf(stuck)} is ${isPinned(stuck) ? 'pinned: unpin it first' : 'frozen by the scenario'}.`});
  else if (!state.stalled) holdAbove({units, byKeys: grabbed === undefined, grip: state.positions.has(grabbed ?? -1) ? units.indexOf(grabbed ?? -1) : 0});
  return state.hand !== null;
}

/** Holds units above the open day, and asks which of its slots keep the hard rules. @param {{units: number[], byKeys: boolean, grip: number}} held */
function holdAbove({units, byKeys, grip}) {
  const {day, pins} = state;
  const room = units.filter(unit => !state.positions.has(unit)).length;
  // A guess until the server answers: in a longer day, a pin that had come forward goes back.
  const free = Array.from({length: day.units.length + room}, (_, k) => k + 1).filter(position => position > day.frozen && !pins.has(position));
  const slots = free.slice(0, free.length - units.length + 1);
  asking.abort();
  const {signal} = (asking = new AbortController());
  const asked = busyWith(askPlaces({revision: day.revision, units, day: state.open}, signal).then(places => {
    Object.assign(hand, {keeping: new Set(places.keeping), breaking: places.breaking ?? {}, blocked: places.blocked ?? [], untried: places.untried ?? [], slots: places.slots});
    hand.position &&= nearest(hand.slots, hand.position);
  }, error => {
    if (error instanceof Refusal) hand.refusal = sentence(error.message);
    else if (!signal.aborted) complain(error);
  }));
  /** @type {import('./state.js').Hand} */
  const hand = {units, byKeys, grip, slots, room, asked, keeping: null, breaking: {}, blocked: [], untried: [], refusal: '', position: 0};
  update({hand, toast: '', why: null, offers: null, showsList: false});
  aim(state.positions.get(units[0]) ?? (state.stood || 1));
}

/** @param {number[]} slots @param {number} position */
const nearest = (slots, position) => slots.reduce((best, slot) => (Math.abs(slot - position) < Math.abs(best - position) ? slot : best));

/** Opens another day, with whatever is in hand. @param {number} day */
export async function carryTo(day) {
  await openDay(day);
  if (state.hand) holdAbove(state.hand);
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
  hand.position = position && nearest(hand.slots, position);
  update();
}

/** @param {number} count Slots to the right. @param {boolean} marked Counts only those that keep the hard rules. */
export async function step(count, marked) {
  const {hand} = state;
  if (!hand) return;
  if (marked) await hand.asked;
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

export async function drop() {
  const {hand, open, era} = state;
  update({hand: null});
  if (hand?.room && state.pins.size > 0) await hand.asked;
  asking.abort();
  if (hand?.position && era === state.era) await move(hand.units, open, hand.position);
}
