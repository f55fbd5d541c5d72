// Long names, cut to the part in which they differ.

import {nameOf, state} from './state.js';

/** @import {Order} from '../types.js' */

/** The most characters that a unit has room for. */
const room = 9;
const sampled = 2000;

/** @type {WeakMap<Order[], number>} */
const starts = new WeakMap();

/** Where the stretch of characters begins that tells the most long names apart. Of equals, it is the one that varies to its end. */
function bestStart() {
  const every = Math.ceil(state.orders.length / sampled);
  const names = [...state.orders.keys()].filter(unit => unit % every === 0).map(nameOf).filter(name => name.length > room);
  const variety = Array.from({length: Math.max(...names.map(name => name.length)) - room + 1}, (_, start) => new Set(names.map(name => name.slice(start, start + room))).size);
  return Math.max(0, variety.indexOf(Math.max(...variety)));
}

/** @param {number} unit */
export function shortName(unit) {
  const name = nameOf(unit);
  if (name.length <= room + 1) return name;
  if (!starts.has(state.orders)) starts.set(state.orders, bestStart());
  const start = Math.min(starts.get(state.orders) ?? 0, name.length - room);
  return `${start > 0 ? '…' : ''}${name.slice(start, start + room)}${start + room < name.length ? '…' : ''}`;
}
