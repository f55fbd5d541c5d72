// The cards beside the lanes: why a place is broken, the selection, its best places, and all broken places.

import {button, byId, fill, make, retouch} from './dom.js';
import {move} from './edit.js';
import {change, clock, counted, delta, number, sentence} from './format.js';
import {brokenPlaces, namesakes, selectNamesakes, visit} from './select.js';
import {countedOrders, dayTitle, hasOverview, isPinned, laterWeekday, launchAt, nameOf, selection, state} from './state.js';

/** @import {Offer} from './types.js' */

const mostListed = 20;

/** @param {number} first @param {number} last */
export function stretchText(first, last) {
  const from = first < 1 ? 'before the day' : first;
  return [first === last ? `position ${from}` : `${from} to ${last}`, `${laterWeekday(first)} ${clock(launchAt(Math.max(1, first)))}`.trim()].filter(Boolean).join(' · ');
}

function drawWhy() {
  const {why} = state;
  const card = byId('why');
  Object.assign(card, {hidden: !why, className: `card ${why?.hard ? 'breach' : 'cost'}`});
  fill(card, [why], () => (why ? [
    make('h2', {}, why.title, ' ', make('small', {}, stretchText(why.first, why.last))),
    make('p', {}, `${sentence(why.message)}.`),
    make('small', {}, why.positions.slice(0, 12).map(position => (position < 1 ? 'one on the line' : nameOf(state.day.units[position - 1]))).join(', ')),
  ] : []));
}

/** @param {number} unit */
function describe(unit) {
  const {order, product, attributes = {}} = state.orders[unit];
  const position = state.positions.get(unit);
  const waiting = state.board.backlog.find(entry => entry.unit === unit);
  const place = position ? stretchText(position, position) : waiting ? 'in the backlog' : unit === state.board.spare ? 'to put into a day' : 'in another day';
  const late = state.board.horizon?.late.find(entry => entry.order === order && position && entry.demand === state.board.days[state.open].demand);
  const delay = late ? `${counted(late.days_late, 'day')} late: ${late.message}` : waiting?.message;
  const fixed = isPinned(unit) ? 'pinned' : position && position <= state.day.frozen ? 'frozen' : '';
  const alike = namesakes(unit).length;
  return [
    make('h2', {}, nameOf(unit), ' ', make('small', {}, place), ' ', fixed && make('span', {class: 'tag'}, fixed)),
    order && make('p', {}, product),
    alike > 1 && make('button', {id: 'namesakes', title: 'A', click: () => [selectNamesakes(), byId('timeline').focus()]}, `Select all ${number(alike)} units`),
    delay && make('p', {class: 'faint'}, `${sentence(delay)}.`),
    make('dl', {}, ...Object.entries(attributes).filter(([, value]) => value).flatMap(([name, value]) => [make('dt', {}, name), make('dd', {}, value)])),
  ];
}

/** @param {number[]} units */
function describeSeveral(units) {
  const positions = units.flatMap(unit => state.positions.get(unit) ?? []);
  const place = positions.length === units.length ? stretchText(positions[0], positions[positions.length - 1]) : '';
  const distinct = [...new Set(units.map(nameOf))];
  const names = distinct.slice(0, 6).join(', ') + (distinct.length > 6 ? ', …' : '');
  return [make('h2', {}, countedOrders(units), ' ', make('small', {}, place)), make('small', {}, names)];
}

/** @param {Offer} offer @param {number[]} units */
function offerRow({position, buildable, scores}, units) {
  const changed = scores.filter(score => change(score.value, score.before) !== 0);
  const leading = changed.find(score => score.kind === 'priority');
  const details = changed.filter(score => score.kind !== 'priority').map(score => `${score.name} ${delta(score.value, score.before).textContent}`);
  const here = state.positions.get(units[0]) === position && changed.length === 0;
  return make('button', {class: 'row', 'data-position': position, click: () => move(units, state.open, position).then(() => byId('timeline').focus())},
    leading ? delta(leading.value, leading.before) : delta(0, 0),
    make('b', {}, sentence(stretchText(position, position))),
    !buildable && make('span', {class: 'bad'}, ' ✕ not buildable'),
    make('small', {}, here ? 'where it is now' : details.join(', ')));
}

/** New offers take the focus once, so that Enter takes the best. @type {unknown} */
let focusedOffers;

function drawSelection() {
  const units = selection();
  const {offers, board} = state;
  byId('selection').hidden = units.length === 0 || Boolean(board.search);
  if (units.length === 0) return;
  fill(byId('selection-text'), [state.selected, state.day], () => (units.length === 1 ? describe(units[0]) : describeSeveral(units)));
  button('pin').textContent = units.every(isPinned) ? 'Unpin' : 'Pin';
  button('pin').disabled = button('hold').disabled = !units.every(unit => state.positions.has(unit));
  fill(byId('offers'), [offers], () => {
    if (!offers) return [];
    const title = make('h3', {}, 'Best places', hasOverview() && ` in ${dayTitle(state.open)}`);
    return offers === 'pending' ? [title, make('small', {}, 'Scoring every slot…')] : [title, ...offers.map(offer => offerRow(offer, units))];
  });
  if (offers !== focusedOffers) byId('offers').querySelector('button')?.focus();
  focusedOffers = offers;
}

function drawBroken() {
  retouch(byId('broken'), [state.day], () => {
    const places = brokenPlaces();
    const count = places.length + (state.day.rules ?? []).reduce((sum, rule) => sum + (rule.cost ? 0 : rule.omitted ?? 0), 0);
    const hard = places.filter(({rule}) => rule.hard).length;
    return [
      make('h2', {}, 'Broken places ', count > 0 && make('small', {}, `${number(hard)} hard, ${number(count - hard)} soft`)),
      count === 0 && make('p', {class: 'good'}, '✓ Every rule is kept.'),
      ...places.slice(0, mostListed).map(({rule, violation}, i) => make('button', {class: 'row', click: () => visit(i)},
        make('b', {class: rule.hard ? 'bad' : ''}, rule.hard ? `✕ ${rule.name}` : rule.name), ` ${stretchText(violation.first, violation.last)}`,
        make('small', {}, violation.message))),
      count > mostListed && make('small', {}, `and ${number(count - mostListed)} more: N goes through them all.`),
    ];
  });
}

export function drawInspector() {
  drawWhy();
  drawSelection();
  drawBroken();
}
