// The edits that act on the selection.

import {askPlaces} from './client.js';
import {counted} from './format.js';
import {busyWith, isPinned, onChange, selection, state, update} from './state.js';
import {act, complain} from './sync.js';
import {reveal} from './viewport.js';

const bestCount = 5;

/** @param {(units: number[]) => unknown} edit */
const onSelection = edit => () => (state.selected.size === 0 ? update({toast: 'Select an order first.'}) : edit(selection()));

export const togglePin = onSelection(units => act({action: units.every(isPinned) ? 'unpin' : 'pin', units}));

export const hold = onSelection(units => {
  update({stood: state.positions.get(units[0]) ?? state.stood});
  const {stood} = state;
  return act({action: 'hold', units}).then(() => update({stood}));
});

let listing = new AbortController();
/** @type {Promise<unknown>} */
let listed = Promise.resolve();

// Many orders in a long day take the server a while, so it is told when the planner turns to something else.
onChange(() => state.offers === 'pending' || listing.abort());

/** @param {import('../types.js').Places|undefined} places */
const untriedText = places => places?.untried && `There was no time to work out the earlier shops for ${counted(places.untried.length, 'slot')}. These are the best of the others.`;

export const listBest = onSelection(units => {
  listing.abort();
  const {signal} = (listing = new AbortController());
  update({offers: 'pending', toast: ''});
  listed = busyWith(askPlaces({revision: state.day.revision, units, day: state.open, best: bestCount}, signal)
    .catch(error => void (signal.aborted || complain(error)))
    .then(places => !signal.aborted && state.offers === 'pending' && update({offers: places?.best ?? null, toast: untriedText(places) ?? state.toast})));
});

/** Takes the first of the best places, as soon as they are listed. */
export async function takeBest() {
  const {era} = state;
  await listed;
  if (Array.isArray(state.offers) && era === state.era) await move(selection(), state.open, state.offers[0].position);
}

/** @param {number[]} units @param {number} day @param {number} position */
export async function move(units, day, position) {
  const from = day === state.open ? units.flatMap(unit => state.positions.get(unit) ?? []) : [];
  if (await act({action: 'move', units, day, position})) {
    update({showsWeek: false, moved: {revision: state.board.revision, units, from}});
    reveal(position);
  }
}

/** Moves units to their best place in a day. @param {number[]} units @param {number} day */
export const moveToBest = (units, day) => busyWith((async () => {
  const {era, board: {revision}} = state;
  const {best = []} = await askPlaces({revision, units, day, best: 1});
  if (era === state.era && revision === state.board.revision) await move(units, day, best[0].position);
})().catch(complain));
