// How one plan differs from another, with every order by name.

import {longTable, make, rowOf, tile} from './dom.js';
import {dayName, number} from './format.js';
import {state} from './state.js';

/** @import {Difference, Place, Unit} from '../types.js' */

/** @param {Place|undefined} place */
function placeText(place) {
  if (!place) return '–';
  return state.board.days.length > 1 ? `${place.scenario}, ${dayName(place.demand ?? '')}: ${place.position}` : String(place.position);
}

/** @param {Difference} changes */
export function changeTiles(changes) {
  const {moved, added, missing, planned, in_sequence: kept, shops = []} = changes;
  return make('div', {class: 'tiles'},
    tile('Moved', number(moved.length)), tile('Added', number(added.length)), tile('Left out', number(missing.length)),
    tile('In sequence', `${Math.floor((1000 * kept) / Math.max(1, planned)) / 10}%`),
    ...shops.filter(shop => shop.moved.length > 0).map(shop => tile(`Moved in ${shop.name}`, number(shop.moved.length))));
}

/** @param {Difference} changes */
export function changeTable(changes) {
  const {moved, added, missing, shops = []} = changes;
  /** @type {(unit: Unit, where?: string) => string[]} */
  const cells = ({name, from, to}, where = '') => [name, from && to ? `moved${where}` : from ? 'left out' : 'added', placeText(from), placeText(to)];
  const all = [
    ...[...missing, ...added, ...moved].map(unit => cells(unit)),
    ...shops.flatMap(shop => shop.moved.map(unit => cells(unit, ` in ${shop.name}`))),
    ...shops.flatMap(shop => shop.lanes.map(({name, from, to}) => [name, `lane before ${shop.name}`, String(from), String(to)])),
  ];
  return all.length > 0 && longTable(['Order', 'Change', 'From', 'To'], all, row => rowOf(...row));
}
