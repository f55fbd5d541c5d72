// The edits that act on the selection.

import {askPlaces} from './client.js';
import {busyWith, isPinned, selection, state, update} from './state.js';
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

export const listBest = onSelection(async units => {
  const {selected, day} = state;
  update({offers: 'pending', toast: ''});
  const places = await askPlaces({revision: day.revision, units, day: state.open, best: bestCount}).catch(error => void complain(error));
  if (state.selected === selected && state.day === day) update({offers: places?.best ?? null});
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
