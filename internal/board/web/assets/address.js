// The address names what is on show, so that Back and a reload come back to it.

import {release} from './hand.js';
import {hasOverview, state} from './state.js';
import {openDay} from './sync.js';

/** @type {{hash: string, reading: number}|undefined} */
let written;

export function followAddress() {
  const [, day, list] = location.hash.match(/^#day=(\d+)(&list)?$/) ?? [];
  release();
  // A getter, as the first answer tells whether there is more than one day.
  return openDay(Number(day ?? state.open), {showsList: Boolean(list), get showsWeek() {
    return !day && hasOverview();
  }});
}

export function drawAddress() {
  const {open, showsList, showsWeek, board: {reading}} = state;
  const hash = showsWeek || !(hasOverview() || showsList) ? '' : `#day=${open}${showsList ? '&list' : ''}`;
  if (hash !== written?.hash && hash !== location.hash) history[written?.reading === reading ? 'pushState' : 'replaceState'](null, '', location.search + hash);
  written = {hash, reading};
}
