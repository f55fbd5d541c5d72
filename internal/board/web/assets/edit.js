// The edits that act on the selection.

import {askPlaces} from './client.js';
import {busyWith, isPinned, onChange, selection, state, update} from './state.js';
import {act, complain, settled} from './sync.js';
import {reveal} from './viewport.js';

const bestCount = 5;

/** @param {(units: number[]) => unknown} edit */
const onSelection = edit => async () => {
  const units = selection();
  if (units.length === 0) return update({toast: 'Select an order first.'});
  await busyWith(settled().then(() => edit(units)));
};

export const togglePin = onSelection(units => act({action: units.every(isPinned) ? 'unpin' : 'pin', units}));

export const hold = onSelection(units => act({action: 'hold', units}));

let listing = new AbortController();

// Many orders in a long day take the server a while, so it is told when the planner turns to something else.
onChange(() => state.offers === 'pending' || listing.abort());

export const listBest = onSelection(units => {
  listing.abort();
  const {signal} = (listing = new AbortController());
  update({offers: 'pending', toast: ''});
  busyWith(askPlaces({revision: state.day.revision, units, day: state.open, best: bestCount}, signal)
    .catch(error => void (signal.aborted || complain(error)))
    .then(places => !signal.aborted && state.offers === 'pending' && update({offers: places?.best ?? null})));
});

/** @param {number[]} units @param {number} day @param {number} position */
export async function move(units, day, position) {
  if (await act({action: 'move', units, day, position})) {
    update({showsWeek: false});
    reveal(position);
  }
}

/** Moves units to their best place in a day. @param {number[]} units @param {number} day */
export const moveToBest = (units, day) => busyWith((async () => {
  const {revision} = state.board;
  const {best = []} = await askPlaces({revision, units, day, best: 1});
  if (revision === state.board.revision) await move(units, day, best[0].position);
})().catch(complain));
