// All days at a glance, in the report's table: a block for each line, and a column for each day.

import {chip} from './backlog.js';
import {trouble} from './days.js';
import {byId, fill, make} from './dom.js';
import {change, counted, dayName, delta, number, sentence} from './format.js';
import {carryTo} from './hand.js';
import {scoreTile, titled} from './scores.js';
import {find} from './select.js';
import {daysByLine, state} from './state.js';

/** @import {Child} from './dom.js' */
/** @import {Horizon, Load, Score} from './types.js' */

const mostListed = 20;
const mostParts = 5;

/** @param {string} kind @param {number} share */
function gauge(kind, share) {
  const bar = make('i', {class: kind});
  bar.style.width = `${Math.min(100, 100 * share)}%`;
  return make('div', {class: kind ? 'gauge' : 'gauge slots-used'}, bar);
}

/** @param {number} index */
function dayCell(index) {
  const {units} = state.board.days[index];
  const day = state.board.horizon?.days[index];
  return make('button', {'data-day': index, click: () => carryTo(index)},
    make('div', {class: 'figures'},
      make('span', {}, make('b', {}, number(units)), day ? ` of ${number(day.slots)}` : ' units'),
      make('span', {class: trouble(index) ? 'bad' : 'good'}, trouble(index) ? `✕ ${trouble(index)}` : '✓')),
    day && gauge('', units / day.slots),
    day && make('div', {class: 'tags'},
      day.late_orders > 0 && make('span', {class: 'tag warn'}, `${number(day.late_orders)} late`),
      day.empty_slots > 0 && make('span', {class: 'tag quiet'}, `${number(day.empty_slots)} empty`),
      day.frozen && make('span', {class: 'tag quiet'}, 'frozen')));
}

/** @param {Load} load */
const shareOf = ({load, max}) => (max === undefined || load === 0 ? 0 : load / max);

/** @param {Load|undefined} found */
function loadCell(found) {
  if (!found) return undefined;
  const {load, min = 0, max} = found;
  const share = shareOf(found);
  const word = share > 1 ? 'over' : load < min ? 'under' : share === 1 ? 'full' : '';
  const kind = word === 'under' ? 'over' : word || (share >= 0.9 ? 'near' : 'easy');
  return make('div', {}, make('div', {class: 'figures'},
    make('span', {}, make('b', {}, number(load)), max === undefined ? `, at least ${number(min)}` : ` of ${number(max)}`), make('span', {class: kind}, word)), gauge(kind, share));
}

/** @param {Score|undefined} score */
const scoreCell = score => score && make('span', {class: score.kind === 'hard' && score.value > 0 ? 'bad' : ''},
  number(score.value), ' ', change(score.value, score.before) !== 0 && delta(score.value, score.before));

/** @param {string} line @param {number[]} indexes Its days. @param {string[]} columns */
function lineBlock(line, indexes, columns) {
  const {days, horizon} = state.board;
  /** @param {string} kind @param {Child} title @param {(index: number) => Child} cell */
  const row = (kind, title, cell) => make('tr', {class: kind}, make('th', {}, title), ...columns.map(demand => {
    const index = indexes.find(i => days[i].demand === demand);
    return make('td', {}, index === undefined ? kind === 'line' && 'closed' : cell(index));
  }));
  const loadName = (/** @type {Load} */ load) => load.part ?? load.rule;
  const loads = indexes.flatMap(i => horizon?.days[i].loads ?? []);
  const parts = loads.filter(load => load.part && load.load > 0).sort((a, b) => shareOf(b) - shareOf(a));
  const limits = [...new Set(loads.filter(load => !load.part).map(loadName)), ...[...new Set(parts.map(loadName))].slice(0, mostParts)];
  // A horizon's table keeps to what the objective weighs, and to hard rules that are broken.
  const shown = indexes.flatMap(i => days[i].scores).filter(score => !horizon || score.kind === 'priority' || (score.kind === 'hard' && score.value > 0));
  return make('tbody', {},
    row('line', line, dayCell),
    ...limits.map(name => row('', name, i => loadCell(horizon?.days[i].loads.find(load => loadName(load) === name)))),
    ...[...new Set(shown.map(score => score.name))].map(name => row('score', limits.includes(name) ? `${name}, score` : name, i => scoreCell(days[i].scores.find(score => score.name === name)))));
}

/** @param {string} title @param {number} count @param {Child[][]} rows */
const listing = (title, count, rows) => (count === 0 ? [] : [
  make('h2', {}, title, ' ', make('small', {}, count > rows.length ? `the first ${rows.length} of ${number(count)}` : number(count))),
  make('table', {}, make('tbody', {}, ...rows.map(cells => make('tr', {}, ...cells.map(cell => make('td', {}, cell)))))),
]);

/** @param {Horizon} horizon */
function delays({late, checks = []}) {
  const {backlog} = state.board;
  return [
    ...checks.filter(check => !check.holds).map(check => make('p', {class: 'alert'}, make('b', {}, `Check ${check.name} fails. `), check.message)),
    ...listing('Late', late.length, late.slice(0, mostListed).map(entry => [
      make('button', {click: () => find(entry.order)}, entry.order),
      `${entry.scenario}, ${dayName(entry.demand)}`, `${counted(entry.days_late, 'day')} late`, sentence(entry.message),
    ])),
    ...listing('Backlog', backlog.length, backlog.slice(0, mostListed).map(entry => [chip(entry.unit), sentence(entry.message ?? '')])),
  ];
}

export function drawWeek() {
  if (!state.showsWeek) return;
  const {days, revision, horizon, totals} = state.board;
  fill(byId('week'), [revision], () => {
    const columns = [...new Set(days.map(day => day.demand))];
    const table = make('table', {class: 'week'},
      make('thead', {}, make('tr', {}, make('th'), ...columns.map(demand => make('th', {}, dayName(demand))))),
      ...daysByLine().map(({line, indexes}) => lineBlock(line, indexes, columns)));
    table.style.setProperty('--dates', String(columns.length));
    return [
      totals && make('div', {class: 'tiles'}, ...totals.map(titled).map(scoreTile)),
      make('div', {class: 'scroll'}, table),
      ...horizon ? delays(horizon) : [],
    ];
  });
}
