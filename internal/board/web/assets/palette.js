// The report's colours, which colour-blind readers can tell apart, and which value gets which.

import {make} from './dom.js';
import {state} from './state.js';

/** @import {Order} from '../types.js' */

/** @type {Map<string, {fill: string, text: string}>} */
const inks = new Map();

/** Looks up one of the style sheet's classes, for a canvas. @param {string} name */
export function ink(name) {
  let found = inks.get(name);
  if (!found) {
    const probe = document.body.appendChild(make('span', {class: name}));
    const style = getComputedStyle(probe);
    inks.set(name, (found = {fill: style.backgroundColor, text: style.color}));
    probe.remove();
  }
  return found;
}

const hues = ['c1', 'c2', 'c3', 'c4', 'c5', 'c6', 'c7', 'c8'];

/** Red paint that is shown as blue would mislead, so a colour's name gets the nearest of the palette. */
const namesakes = Object.entries({
  c8: /black|schwarz|noir|negro|nero/, c1: /blue?|blau|bleu|azul/, c6: /red|rot|rouge|rojo|rosso|brown|braun/, c4: /green|grün|vert|verde/,
  c5: /yellow|gelb|jaune|amarillo|giallo|gold/, c2: /orange|naranja|arancione/, c7: /pink|purple|violett?/,
  'paint-white': /white|weiß|weiss|blanco?|bianco/, 'paint-silver': /silver|silber|argento?|plata/, 'paint-grey': /gr[ae]y|grau|gris|grigio/,
}).map(([hue, words]) => ({hue, words: new RegExp(`(?<!\\p{L})(${words.source})(?!\\p{L})`, 'iu')}));

const emptySlot = '(empty)';

/** An option that is left out should leave its lane empty. */
const absent = /^(|no|n|0|false|none|-)$/i;

/** @param {Order} order @param {string} attribute */
export function valueOf(order, attribute) {
  const value = attribute === 'product' ? order.product : order.attributes?.[attribute];
  return typeof value === 'string' ? value : ''; // every object has a "constructor"
}

/** @type {WeakMap<Order[], Map<string, Map<string, string>>>} */
const schemes = new WeakMap();

/**
 * Gives each value of an attribute a class, the most frequent first. Absent values get none.
 * @param {Order[]} orders
 * @param {string} attribute
 */
export function scheme(orders, attribute) {
  const known = schemes.get(orders) ?? new Map();
  schemes.set(orders, known);
  if (!known.has(attribute)) known.set(attribute, chooseHues(orders, attribute));
  return /** @type {Map<string, string>} */ (known.get(attribute));
}

/** What can colour the open day's orders. */
export const colourings = () => [...new Set(['product', ...state.day.attributes ?? []])];

/** What colours them: the planner's choice, or the product, or where that says little, the attribute that says most. */
export function mainAttribute() {
  /** @param {string} attribute */
  const variety = attribute => {
    const {size} = scheme(state.orders, attribute);
    return size > 2 * hues.length ? 1 : size;
  };
  if (colourings().includes(state.colouring)) return state.colouring;
  return variety('product') > 1 ? 'product' : colourings().reduce((best, name) => (variety(name) > variety(best) ? name : best));
}

/** @param {Order[]} orders @param {string} attribute */
function chooseHues(orders, attribute) {
  /** @type {Map<string, number>} */
  const counts = new Map();
  for (const order of orders) {
    const value = valueOf(order, attribute);
    if (attribute === 'product' || !absent.test(value)) counts.set(value, (counts.get(value) ?? 0) + 1);
  }
  const values = [...counts].sort((a, b) => b[1] - a[1]).map(([value]) => value);
  const chosen = new Map(values.map(value => [value, value === emptySlot ? 'paint-white' : '']));
  const taken = new Set(chosen.values());
  for (const value of values) {
    const hue = namesakes.find(({words}) => words.test(value))?.hue;
    if (hue && !taken.has(hue)) chosen.set(value, hue);
    taken.add(hue ?? '');
  }
  // Where every order has one of two values, the rarer is the one to watch.
  const isChoice = values.length === 2 && orders.every(order => !order.attributes || chosen.has(valueOf(order, attribute)));
  if (attribute !== 'product' && isChoice && !chosen.get(values[0])) chosen.set(values[0], 'other');
  const spare = hues.filter(hue => !taken.has(hue));
  const rest = values.filter(value => !chosen.get(value));
  // A day has the report's hues. In a bank they go by name, so that tomorrow's mix does not exchange them.
  if (state.board.horizon) rest.unshift(...rest.splice(0, spare.length).sort());
  for (const value of rest) chosen.set(value, spare.shift() ?? 'other');
  return chosen;
}
