// Paints the lanes that stay at the top: the whole day, the clock and the orders.

import {singly} from './brush.js';
import {clock, number, stopText} from './format.js';
import {shortName} from './names.js';
import {paintValues} from './paint-lanes.js';
import {ink, mainAttribute, scheme, valueOf} from './palette.js';
import {laterWeekday, launchAt, nameOf, orderIn, ownPositions, state} from './state.js';
import {view} from './viewport.js';

/** @import {Brush} from './brush.js' */
/** @import {Rule, ShopDay} from '../types.js' */

const hardRules = () => (state.day.rules ?? []).filter(rule => rule.hard);

/** Where a rule's culprits stand in its shop. @param {Rule} rule */
const culprits = ({violations = []}) => violations.flatMap(violation => violation.positions);

/** Where they stand in the day's own order. @param {Rule} rule */
const ownCulprits = rule => singly(ownPositions(culprits(rule), rule.shop));

/** @param {Brush} brush Spans the whole day. */
export function paintOverview(brush) {
  const {left, span} = view();
  brush.gap = 0;
  brush.bar('other', 1, brush.last, brush.height * 0.3, brush.height * 0.4);
  brush.bar('ink-focus', left + 1, left + span);
  brush.ranges('ink-mark', singly(state.day.pins ?? []), brush.height * 0.3, brush.height * 0.4, 2);
  brush.ranges('ink-hard', hardRules().flatMap(rule => (rule.shop ? ownCulprits(rule) : rule.violations ?? [])), 2, brush.height - 4, 4);
  brush.frame('ink-keeps', left + 1, left + span, 0, brush.height, 1);
}

/** @param {Brush} brush */
export function paintClock(brush) {
  const {pen, rem, height} = brush;
  const room = (4.6 * rem) / brush.cell;
  const every = [1, 2, 5].flatMap(digit => [0, 1, 2, 3, 4, 5].map(power => digit * 10 ** power)).sort((a, b) => a - b).find(step => step >= room) ?? 1;
  const last = Math.min(brush.last, state.day.units.length);
  pen.textAlign = 'left';
  for (let position = Math.floor((brush.first - 1) / every) * every + 1; position <= last; position += every) {
    const x = brush.x(position);
    if (x < 0 || x > brush.width - 2.8 * rem) continue;
    brush.dip(ink('ink-selected').fill);
    pen.fillRect(x, 0.35 * rem, 1, height);
    brush.dip(ink('ink-mark').fill);
    brush.font(0.85, 600);
    pen.fillText(clock(launchAt(position)), x + 4, 0.85 * rem);
    brush.dip(ink('ink-ground').text);
    brush.font(0.75);
    pen.fillText(`${position} ${laterWeekday(position)}`, x + 4, 1.7 * rem);
  }
  const keeping = state.hand?.keeping;
  if (keeping) {
    brush.runs(brush.last, position => keeping.has(position), (keeps, first, to) => keeps && brush.bar('ink-keeps', first, to, height - 0.5 * rem, undefined, 3));
  }
}

/** What is frozen, and where the line stops. @param {Brush} brush */
export function paintLine(brush) {
  const {pen, height} = brush;
  const {frozen} = state.day;
  if (frozen > 0) {
    brush.bar('paint-grey', 1, frozen, 2, height - 4, 3);
    [`${number(frozen)} frozen`, 'frozen'].some(text => brush.label(text, 'paint-grey', 1, frozen));
  }
  for (const stop of state.board.days[state.open].downtime ?? []) {
    const [text, x] = [`Downtime: ${stopText(stop)}`, brush.x(stop.position)];
    const width = pen.measureText(text).width + 12;
    if (x < 0 || x > brush.width) continue;
    const left = x + width > brush.width ? x - width : x;
    brush.dip(ink('ink-stop').fill);
    pen.fillRect(left, 2, width, height - 4);
    brush.dip(ink('ink-stop').text);
    pen.fillRect(Math.min(x, brush.width - 2), 0, 2, height);
    pen.textAlign = 'left';
    pen.fillText(text, left + 6, height / 2 + 0.5);
  }
}

/** @param {Brush} brush */
export function paintOrders(brush) {
  const {rem, height} = brush;
  const {day, hand} = state;
  const [top, tall] = [0.7 * rem, height - 1.2 * rem];
  paintUnits(brush, top, tall);
  if (hand?.keeping) {
    const {keeping} = hand;
    brush.runs(brush.last, position => keeping.has(position), (keeps, first, last) => keeps || brush.bar('ink-veil', first, last, top, tall));
  }
  paintPins(brush, top);
  brush.ranges('ink-hard', hardRules().flatMap(ownCulprits), top + tall + 2, undefined, 4);
  frameSelected(brush, day.units, top, tall);
  const cursor = state.positions.get(state.cursor);
  if (cursor && !state.selected.has(state.cursor)) brush.frame('ink-mark', cursor, cursor, top, tall, 1);
}

/** The order of a shop before the last, below a bar for what is fixed there. @param {Brush} brush @param {ShopDay} shop */
export function paintShop(brush, {name, units, frozen = 0}) {
  const {rem, height} = brush;
  const [top, tall] = [0.4 * rem, height - 0.8 * rem];
  paintUnits(brush, top, tall, name);
  if (frozen > 0) brush.bar('paint-grey', 1, frozen, 0, top - 1);
  brush.ranges('ink-hard', singly(hardRules().filter(rule => rule.shop === name).flatMap(culprits)), top + tall + 2, undefined, 4);
  frameSelected(brush, units, top, tall);
}

/** @param {Brush} brush @param {number} top @param {number} tall @param {string} [shop] */
function paintUnits(brush, top, tall, shop) {
  const {units} = orderIn(shop);
  const attribute = mainAttribute();
  const hues = scheme(state.orders, attribute);
  if (brush.gap === 0) paintValues(brush, attribute, shop, top, tall, false);
  for (let position = brush.first; brush.gap > 0 && position <= Math.min(brush.last, units.length); position++) {
    const unit = units[position - 1];
    const hue = hues.get(valueOf(state.orders[unit], attribute)) ?? 'ink-ground';
    brush.bar(hue, position, position, top, tall);
    if (hue === 'paint-white') brush.frame('ink-selected', position, position, top, tall, 1);
    writeName(brush, unit, position, hue, top + tall / 2, tall);
  }
}

/** @param {Brush} brush @param {number[]} units @param {number} top @param {number} tall */
function frameSelected(brush, units, top, tall) {
  brush.runs(units.length, position => state.selected.has(units[position - 1]), (selected, first, last) => {
    if (!selected) return;
    brush.frame('paint-white', first, last, top - 2, tall + 4, 4); // or it would not show on black
    brush.frame('ink-mark', first, last, top - 2, tall + 4);
  });
}

/** Writes across if there is room, and otherwise upwards. @param {Brush} brush @param {number} unit @param {number} position @param {string} hue @param {number} y @param {number} tall */
function writeName(brush, unit, position, hue, y, tall) {
  const {pen, rem} = brush;
  const {order, product} = state.orders[unit];
  if (brush.cell < 0.85 * rem) return;
  brush.font(0.85, 600);
  if (brush.label(nameOf(unit), hue, position, position, order ? y - 0.55 * rem : y)) {
    brush.font(0.75);
    if (order) brush.label(product, hue, position, position, y + 0.65 * rem);
    return;
  }
  brush.dip(ink(hue).text);
  pen.save();
  pen.translate(brush.x(position) + brush.cell / 2, y);
  pen.rotate(-Math.PI / 2);
  brush.font(0.8, 500);
  pen.textAlign = 'center';
  pen.fillText(shortName(unit), 0, 0, tall - 4);
  pen.restore();
}

/** @param {Brush} brush @param {number} tip */
function paintPins(brush, tip) {
  const {pen, rem} = brush;
  brush.dip(ink('ink-mark').fill);
  for (const position of state.day.pins ?? []) {
    if (position < brush.first || position > brush.last) continue;
    const x = brush.x(position) + brush.cell / 2;
    pen.beginPath();
    pen.arc(x, 0.3 * rem, 0.3 * rem, Math.PI, 0);
    pen.lineTo(x, tip + 0.35 * rem);
    pen.fill();
  }
}
