// How level the mix is, for a day whose rules give it no attributes to show.

import {ink, scheme} from './palette.js';
import {state} from './state.js';

/** @import {Brush} from './brush.js' */
/** @import {Sequence} from '../types.js' */
/** @typedef {{product: string, ahead: number[], most: number}} Lead By position, the units that a product is ahead of an even rate. */

const mostProducts = 8;

/** @type {WeakMap<Sequence, Lead[]>} */
const known = new WeakMap();

/** Follows the day's most frequent products. @param {Sequence} day */
export function leadsOf(day) {
  const leads = known.get(day) ?? follow(day.units.map(unit => state.orders[unit].product));
  known.set(day, leads);
  return leads;
}

/** @param {string[]} products @returns {Lead[]} */
function follow(products) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const product of products) counts.set(product, (counts.get(product) ?? 0) + 1);
  if (counts.size < 2) return [];
  // Equals go by name, so that a move does not reorder the lanes.
  return [...counts].sort((a, b) => b[1] - a[1] || a[0].localeCompare(b[0])).slice(0, mostProducts).map(([product, count]) => {
    let built = 0;
    const ahead = products.map((other, k) => (built += Number(other === product)) - (count * (k + 1)) / products.length);
    return {product, ahead, most: ahead.reduce((most, units) => Math.max(most, Math.abs(units)), 0)};
  });
}

/** All lanes have one scale. @param {Brush} brush @param {Lead} lead */
export function paintLead(brush, {product, ahead}) {
  const middle = Math.round(brush.height / 2);
  const scale = (middle - 2) / Math.max(1, ...leadsOf(state.day).map(lead => lead.most));
  const hue = scheme(state.orders, 'product').get(product) ?? 'other';
  brush.bar('ink-ground', 1, ahead.length, 1, brush.height - 2);
  brush.runs(ahead.length, position => Math.round(scale * ahead[position - 1]), (tall, first, last) => {
    brush.bar(hue === 'other' || hue === 'paint-white' ? 'ink-selected' : hue, first, last, middle - Math.max(0, tall), Math.abs(tall));
  });
  brush.dip(ink('ink-ground').text);
  brush.pen.fillRect(0, middle, brush.x(ahead.length + 1), 0.6);
}
