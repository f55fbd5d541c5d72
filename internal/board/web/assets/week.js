// All days at a glance: a table for each line, with a column for each day.

import {isSound} from './days.js';
import {byId, fill, make} from './dom.js';
import {change, dayName, delta, number} from './format.js';
import {carryTo} from './hand.js';
import {state} from './state.js';

/** @import {Child} from './dom.js' */
/** @import {Score, Summary} from './types.js' */

/** @param {Score|undefined} score */
function scoreCell(score) {
  if (!score) return make('td', {class: 'n faint'}, '–');
  const broken = score.kind === 'hard' && score.value > 0;
  return make('td', {class: 'n'}, change(score.value, score.before) !== 0 && delta(score.value, score.before), ' ',
    make(broken ? 'b' : 'span', {class: broken ? 'bad' : ''}, broken && '✕ ', number(score.value)));
}

/** @param {Summary} day */
const status = day => (isSound(day) ? '✓ buildable' : day.buildable ? '✕ check fails' : '✕ not buildable');

/** @param {Summary[]} days One line's. */
function table(days) {
  /** @param {Child} title @param {(day: Summary) => HTMLElement} cell */
  const row = (title, cell) => make('tr', {}, make('th', {}, title), ...days.map(cell));
  /** @param {string} title @param {HTMLElement[]} rows */
  const group = (title, rows) => (rows.length > 0 ? [make('tr', {class: 'group'}, make('th', {colspan: days.length + 1}, title)), ...rows] : []);
  /** @param {Score['kind']} kind */
  const scores = kind => [...new Set(days.flatMap(day => day.scores.filter(s => s.kind === kind).map(s => s.name)))]
    .map(name => row(name, day => scoreCell(day.scores.find(s => s.kind === kind && s.name === name))));
  return make('div', {class: 'scroll'}, make('table', {},
    make('thead', {}, row('', day => make('th', {class: 'n'}, make('button', {click: () => carryTo(state.board.days.findIndex(d => d.scenario === day.scenario && d.demand === day.demand))}, dayName(day.demand))))),
    make('tbody', {},
      row('Status', day => make('td', {class: 'n'}, make('b', {class: isSound(day) ? 'good' : 'bad'}, status(day)))),
      row('Units', day => make('td', {class: 'n'}, number(day.units))),
      ...group('Objective', scores('priority')),
      ...group('Hard rules', scores('hard')),
      ...group('Soft rules', scores('soft')),
      ...group('Measures', scores('measure')))));
}

export function drawWeek() {
  if (!state.showsWeek) return;
  const {days, revision} = state.board;
  fill(byId('week'), [revision], () => [...new Set(days.map(day => day.scenario))].flatMap(line => [
    make('h2', {}, line), table(days.filter(day => day.scenario === line)),
  ]));
}
