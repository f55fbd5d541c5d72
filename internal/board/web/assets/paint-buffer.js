// A buffer over time: each unit is a bar in its lane, from when it comes until it leaves.

import {ink, mainAttribute, scheme, valueOf} from './palette.js';
import {nameOf, state} from './state.js';

/** @import {Brush} from './brush.js' */
/** @import {Buffer} from '../types.js' */

/** The top and the height of a position's bar, as shares of the whole. Lanes have half a row between them. @param {Buffer} buffer @param {number} position */
function rowOf({lanes = 1, depth, fill, lane, row}, position) {
  const rows = (depth ?? fill) + 0.5;
  return [(((lane?.[position - 1] ?? 1) - 1) * rows + row[position - 1] - 0.75) / (lanes * rows), 1 / (lanes * rows)];
}

/** The position of the unit whose bar is at a moment and a share of the height, or 0. @param {Buffer} buffer @param {number} moment @param {number} share */
export const stayAt = (buffer, moment, share) => 1 + buffer.since.findIndex((since, k) => {
  if (since === 0 || since > moment || k + 1 < moment) return false;
  const [top, tall] = rowOf(buffer, k + 1);
  return share >= top && share < top + tall;
});

/** @param {Brush} brush @param {Buffer} buffer @param {number[]} units Those of the shop behind it. */
export function paintBuffer(brush, buffer, units) {
  const {height, pen, rem} = brush;
  const {lanes = 1, since} = buffer;
  const attribute = mainAttribute();
  const hues = scheme(state.orders, attribute);
  const band = height / lanes;
  /** @type {(position: number, paint: (first: number, top: number, tall: number) => void) => void} */
  const inView = (position, paint) => {
    const [top, tall] = rowOf(buffer, position);
    if (since[position - 1] > 0 && since[position - 1] <= brush.last) paint(since[position - 1], top * height, Math.max(1, tall * height - (tall * height >= 4 ? 1 : 0)));
  };
  for (let lane = 0; lane < lanes; lane++) brush.bar('ink-ground', 1, units.length, lane * band, band - 1);
  brush.font(0.75);
  for (let position = brush.first; position <= units.length; position += Math.ceil(brush.stride / buffer.fill)) {
    inView(position, (first, top, tall) => {
      const hue = hues.get(valueOf(state.orders[units[position - 1]], attribute)) ?? 'other';
      brush.bar(hue, first, position, top, tall);
      if (tall >= 0.8 * rem) brush.label(nameOf(units[position - 1]), hue, first, position, top + tall / 2);
    });
  }
  for (let position = brush.first; position <= units.length && state.selected.size > 0; position++) {
    if (!state.selected.has(units[position - 1])) continue;
    inView(position, (first, top, tall) => {
      brush.frame('paint-white', first, position, top - 3, tall + 6, 3);
      brush.frame('ink-mark', first, position, top - 2, tall + 4);
    });
  }
  for (let lane = 1; lane < lanes; lane++) brush.bar('ink-selected', 1, units.length, lane * band - 1, 1);
  pen.textAlign = 'center';
  for (let lane = 0; buffer.lanes && band >= 0.75 * rem && lane < lanes; lane++) {
    brush.dip(ink('paint-white').fill);
    pen.fillRect(brush.width - 1.2 * rem, (lane + 0.5) * band - 0.4 * rem, 1.2 * rem, 0.8 * rem);
    brush.dip(ink('ink-mark').fill);
    pen.fillText(String(lane + 1), brush.width - 0.6 * rem, (lane + 0.5) * band + 0.5);
  }
}
