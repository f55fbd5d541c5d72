// The cards beside the lanes: why a place is broken, the selection, its best places, and all broken places.

import {button, byId, fill, make, retouch} from './dom.js';
import {move} from './edit.js';
import {change, counted, delta, number, sentence} from './format.js';
import {reasonFor} from './reasons.js';
import {brokenPlaces, namesakes, select, selectNamesakes, visit} from './select.js';
import {countedOrders, dayTitle, focusBoard, hasOverview, heldAndDue, isPinned, launchText, nameOf, orderIn, selection, state, undecided, update} from './state.js';

/** @import {Offer} from '../types.js' */

const mostListed = 20;

/** @param {number} first @param {number} last @param {string} [shop] */
export function stretchText(first, last, shop) {
  const from = first < 1 ? 'before the day' : first;
  return [(first === last ? `position ${from}` : `${from} to ${last}`) + (shop ? ` in ${shop}` : ''), launchText(Math.max(1, first), shop)].filter(Boolean).join(' · ');
}

function drawWhy() {
  const {why} = state;
  const card = byId('why');
  Object.assign(card, {hidden: !why, className: `card ${why?.hard ? 'breach' : 'cost'}`});
  fill(card, [why, state.selected], () => (why ? [
    make('h2', {}, why.title, ' ', make('small', {}, stretchText(why.first, why.last, why.shop))),
    make('p', {}, `${sentence(why.message)}.`),
    ...why.positions.map(position => {
      const unit = orderIn(why.shop).units[position - 1];
      if (position < 1) return make('small', {}, `${(!why.shop && state.day.launched?.at(position - 1)?.order) || 'one'} on the line `);
      return make('button', {'aria-pressed': state.selected.has(unit), click: () => [select(unit), update({why})]}, nameOf(unit));
    }),
  ] : []));
}

/** A unit of the open day in each shop. @param {number} unit */
function throughShops(unit) {
  return state.day.shops && make('dl', {class: 'shops'}, ...state.day.shops.flatMap(({name, units, done = 0, buffer}) => {
    const position = units.indexOf(unit) + 1;
    const lane = buffer?.lane?.[position - 1];
    const facts = [`position ${position}`, position <= done ? 'built' : launchText(position, name), lane && `from lane ${lane}`];
    return [make('dt', {}, name), make('dd', {}, facts.filter(Boolean).join(' · '))];
  }));
}

/** @param {number} unit */
function describe(unit) {
  const {order, product, attributes = {}} = state.orders[unit];
  const position = state.positions.get(unit);
  const waiting = state.board.backlog.find(entry => entry.unit === unit);
  const place = position ? stretchText(position, position) : waiting ? 'in the backlog' : unit === state.board.spare ? 'to put into a day' : 'in another day';
  const delay = waiting ?? state.board.late?.find(entry => entry.unit === unit);
  const fixed = isPinned(unit) ? 'pinned' : position && position <= state.day.frozen ? 'frozen' : '';
  const alike = namesakes(unit).length;
  return [
    make('h2', {}, nameOf(unit), ' ', make('small', {}, place), ' ', fixed && make('span', {class: 'tag'}, fixed)),
    order && make('p', {class: 'product'}, product),
    alike > 1 && make('button', {id: 'namesakes', title: 'A', click: () => [selectNamesakes(), focusBoard()]}, `Select all ${number(alike)} units`),
    delay?.days_late ? make('p', {class: 'bad'}, state.board.horizon ? `${counted(delay.days_late, 'day')} late` : 'It is due, so it is late.') : null,
    delay && reasonFor(unit),
    position ? throughShops(unit) : null,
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
  return make('button', {class: 'row', title: details.join(', '), 'data-position': position, click: () => move(units, state.open, position).then(() => focusBoard())},
    leading ? delta(leading.value, leading.before) : delta(0, 0),
    make('b', {}, sentence(stretchText(position, position))),
    make('small', {}, !buildable && make('span', {class: 'bad'}, '✕ not buildable '), here ? 'where it is now' : details.join(', ')));
}

function drawSelection() {
  const units = selection();
  const {offers} = state;
  byId('selection').hidden = units.length === 0 || Boolean(undecided());
  if (units.length === 0) return;
  fill(byId('selection-text'), [state.selected, state.day], () => (units.length === 1 ? describe(units[0]) : describeSeveral(units)));
  button('pin').textContent = units.every(isPinned) ? 'Unpin' : 'Pin';
  const held = new Set(state.board.backlog.filter(entry => entry.held).map(entry => entry.unit));
  button('release').hidden = !(button('hold').hidden = units.every(unit => held.has(unit)));
  button('pin').disabled = !units.every(unit => state.positions.has(unit));
  button('hold').disabled = button('pin').disabled && !state.board.horizon;
  fill(byId('offers'), [offers], () => {
    if (!offers) return [];
    const title = make('h3', {}, 'Best places', hasOverview() && ` in ${dayTitle(state.open)}`);
    return offers === 'pending' ? [title, make('small', {}, 'Scoring every slot…')] : [title, ...offers.map(offer => offerRow(offer, units))];
  });
}

function drawBroken() {
  retouch(byId('broken'), [state.day], () => {
    const places = brokenPlaces();
    const count = places.length + (state.day.rules ?? []).reduce((sum, rule) => sum + (rule.cost ? 0 : rule.omitted ?? 0), 0);
    const due = state.board.horizon ? [] : heldAndDue(); // a horizon counts them in its totals
    const hard = places.filter(({rule}) => rule.hard).length;
    return [
      make('h2', {}, 'Broken places ', count > 0 && make('small', {}, `${number(hard)} hard, ${number(count - hard)} soft`)),
      due.length > 0 && make('p', {class: 'bad'}, `✕ Held back, though due: ${[...new Set(due.map(nameOf))].join(', ')}.`),
      count === 0 && due.length === 0 && make('p', {class: 'good'}, '✓ Every rule is kept.'),
      ...places.slice(0, mostListed).map(({rule, violation}, i) => make('button', {class: 'row', click: () => visit(i)},
        make('b', {class: rule.hard ? 'bad' : ''}, rule.hard ? `✕ ${rule.name}` : rule.name), ` ${stretchText(violation.first, violation.last, rule.shop)}`,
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
