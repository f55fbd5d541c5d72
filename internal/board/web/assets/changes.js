// How one plan differs from another, with every order by name.

import {longTable, make, rowOf, tile} from './dom.js';
import {dayName, number} from './format.js';
import {state} from './state.js';

/** @import {Difference, Place} from '../types.js' */

/** @param {Place|undefined} place */
function placeText(place) {
  if (!place) return '–';
  return state.board.days.length > 1 ? `${place.scenario}, ${dayName(place.demand ?? '')}: ${place.position}` : String(place.position);
}

/** @param {Difference} changes */
export const changeTiles = ({moved, added, missing, planned, in_sequence: kept}) => make('div', {class: 'tiles'},
  tile('Moved', number(moved.length)), tile('Added', number(added.length)), tile('Left out', number(missing.length)),
  tile('In sequence', `${Math.floor((1000 * kept) / Math.max(1, planned)) / 10}%`));

/** @param {Difference} changes */
export function changeTable({moved, added, missing}) {
  const all = [...missing, ...added, ...moved];
  return all.length > 0 && longTable(['Order', 'Change', 'From', 'To'], all, ({name, from, to}) => (
    rowOf(name, from && to ? 'moved' : from ? 'left out' : 'added', placeText(from), placeText(to))));
}
