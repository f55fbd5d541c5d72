// A card for each day, which opens it and takes a drop.

import {byId, fill, make} from './dom.js';
import {dayName, number, stopText} from './format.js';
import {carryTo} from './hand.js';
import {daysByLine, hasOverview, state, update} from './state.js';

/** @import {Summary} from '../types.js' */

/** Says what is wrong with a day, if anything is. @param {number} index */
export function trouble(index) {
  const {buildable, checks = [], excess} = state.board.days[index];
  if (excess) return `${number(excess)} too many`;
  if (!buildable) return 'not buildable';
  return checks.every(check => check.holds) ? '' : 'check fails';
}

/** What the planner cannot change about a day. @param {number} index */
export function dayTags(index) {
  const {frozen, downtime} = state.board.days[index];
  return [
    (state.board.horizon?.days[index].frozen || frozen !== undefined) && make('span', {class: 'tag quiet'}, state.board.horizon?.days[index].frozen ? 'frozen' : `${number(frozen ?? 0)} frozen`),
    downtime && make('span', {class: 'tag quiet', title: downtime.map(stopText).join('; ')}, 'downtime'),
  ];
}

/** @param {Summary} day @param {number} index */
function card({scenario, demand, units}, index) {
  const slots = state.board.horizon?.days[index].slots;
  return make('button', {'data-day': index, title: trouble(index) || 'buildable', 'aria-label': `${scenario}, ${dayName(demand)}`, click: () => carryTo(index)},
    make('b', {}, dayName(demand)), ' ', make('b', {class: trouble(index) ? 'bad' : 'good'}, trouble(index) ? '✕' : '✓'),
    make('small', {}, ` ${number(units)}`, slots !== undefined && slots !== units && ` of ${number(slots)}`), ...dayTags(index));
}

/** In a horizon, a date on which the line is closed keeps its place, so that the lines' dates stand in columns. @param {number[]} indexes */
function cardsOf(indexes) {
  const {days, horizon} = state.board;
  return [...new Set((horizon ? days : indexes.map(i => days[i])).map(day => day.demand))].map(demand => {
    const index = indexes.find(i => days[i].demand === demand);
    return index === undefined ? make('small', {class: 'closed'}, 'closed') : card(days[index], index);
  });
}

export function drawDays() {
  const {revision, reading} = state.board;
  const nav = byId('days');
  nav.hidden = !hasOverview() || state.showsWeek;
  byId('week').hidden = !state.showsWeek;
  byId('day').classList.toggle('weekly', state.showsWeek);
  byId('timeline').hidden = state.showsWeek || state.showsList;
  byId('list').hidden = state.showsWeek || !state.showsList;
  fill(nav, [revision, reading], () => [
    make('button', {id: 'all-days', title: 'W', click: () => update({showsWeek: true})}, 'All days'),
    make('div', {class: 'lines'}, ...daysByLine().map(({line, indexes}, _, lines) => (
      make('div', {}, lines.length > 1 && make('b', {title: line}, line), ...cardsOf(indexes))))),
  ]);
  for (const choice of nav.querySelectorAll('button')) {
    const current = String(!state.showsWeek && choice.dataset.day === String(state.open));
    if (current === 'true' && choice.ariaCurrent !== current) choice.scrollIntoView({block: 'nearest', inline: 'nearest'});
    choice.ariaCurrent = current;
  }
}
