// Paints the lanes of attributes, rules and stations, and what lies across them all.

import {singly} from './brush.js';
import {number} from './format.js';
import {ink, scheme, valueOf} from './palette.js';
import {orderIn, searchHere, state} from './state.js';

/** @import {Brush} from './brush.js' */
/** @import {Rule, Station} from '../types.js' */

/** @param {Brush} brush @param {string} attribute @param {string} [shop] */
export function paintValues(brush, attribute, shop, top = 1, tall = brush.height - 2, labelled = true) {
  const {units} = orderIn(shop);
  const hues = scheme(state.orders, attribute);
  brush.bar('ink-ground', 1, units.length, top, tall);
  brush.runs(units.length, position => valueOf(state.orders[units[position - 1]], attribute), (value, first, last) => {
    const hue = hues.get(value);
    if (!hue) return;
    brush.bar(hue, first, last, top, tall);
    if (hue === 'paint-white' && (last - first + 1) * brush.cell > 3) brush.frame('ink-selected', first, last, top, tall, 1);
    if (labelled && (last - first + 1) * brush.cell >= 0.7 * brush.rem) abbreviations(value).some(text => brush.label(text, hue, first, last));
  });
}

/** A value, and then shorter: the time of a date and time, or a word's first letter. @param {string} value */
const abbreviations = value => [value, ...value.match(/\d\d:\d\d|^\p{L}/u) ?? []];

/** Hard rules break at full height, and soft ones at less, so that colour is not the only sign. @param {Brush} brush @param {Rule} rule */
export function paintRule(brush, rule) {
  const {height} = brush;
  const [hue, inset] = rule.hard ? ['ink-hard', 1] : ['ink-soft', Math.round(height * 0.2)];
  const violations = rule.violations ?? [];
  brush.bar('ink-ground', 1, state.day.units.length, 1, height - 2);
  brush.ranges('ink-selected', singly(rule.selected ?? []), height * 0.36, height * 0.28);
  brush.ranges(hue, violations, inset, height - 2 * inset, rule.hard ? 4 : 2);
  if (brush.cell < 0.8 * brush.rem) return;
  let written = -Infinity;
  for (const {first, last, amount, positions} of violations) {
    if (last < brush.first || first > brush.last) continue;
    if (rule.selected && last > first) brush.ranges('paint-white', singly(positions), height - inset - 4, 2);
    if (first > written && brush.label(`${rule.hard ? '✕ ' : ''}${number(amount)}`, hue, first, last)) written = last;
  }
}

/** Bars are the work on each unit, and the line is the cycle. @param {Brush} brush @param {Station} station */
export function paintStation(brush, station) {
  const {height, stride, pen} = brush;
  const {work, overload, cycle} = station;
  const swing = work.reduce((most, seconds) => Math.max(most, Math.abs(seconds - cycle)), cycle * 0.05);
  const y = (/** @type {number} */ seconds) => Math.round(height * (0.5 - (0.42 * (seconds - cycle)) / swing));
  brush.bar('ink-ground', 1, work.length, 1, height - 2);
  /** @type {number[]} */
  const helped = [];
  for (let first = brush.first; first <= Math.min(brush.last, work.length); first += stride) {
    const last = Math.min(work.length, first + stride - 1);
    let most = 0;
    for (let k = first - 1; k < last; k++) {
      most = Math.max(most, work[k]);
      if (overload[k] > 0) helped.push(k + 1);
    }
    brush.bar(most > cycle ? 'load4' : 'load1', first, last, y(most), height - 1 - y(most));
  }
  brush.dip(ink('ink-ground').text);
  pen.fillRect(0, y(cycle), brush.x(work.length + 1), 0.6);
  brush.ranges('overload', singly(helped), height * 0.62, height * 0.38 - 1, 2);
}

/** Marks the selection, a search's stretch, and where the hand would land. @param {Brush} brush */
export function paintAcross(brush) {
  const {day, hand, why} = state;
  const search = searchHere();
  if (search) {
    if (search.first > 1) brush.bar('ink-veil', 1, search.first - 1);
    if (search.last < day.units.length) brush.bar('ink-veil', search.last + 1, day.units.length);
  }
  if (state.selected.size > 0) {
    brush.runs(day.units.length, position => state.selected.has(day.units[position - 1]), (selected, first, last) => {
      if (selected) brush.bar('ink-focus', first, last, 0, brush.height, 5);
    });
  }
  if (why && !why.shop) brush.frame('ink-mark', Math.max(1, why.first), why.last, -9, brush.height + 18, 1);
  if (hand?.position) {
    // The units land behind a slot that lies to their right, as those between close up.
    const behind = hand.position > (state.positions.get(hand.units[0]) ?? Infinity);
    const edge = hand.position + (behind ? hand.units.length - hand.room : 0);
    const breaks = hand.keeping?.has(hand.position) === false;
    brush.bar(breaks ? 'ink-unwise' : 'ink-focus', hand.position, hand.position + hand.units.length - 1);
    brush.dip(ink(breaks ? 'ink-hard' : 'ink-keeps').fill);
    brush.pen.fillRect(Math.max(0, Math.min(brush.width - 3 * brush.hair, brush.x(edge) - 2 * brush.hair)), 0, 3 * brush.hair, brush.height);
  }
}
