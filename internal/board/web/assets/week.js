// All days at a glance, in the report's table: a block for each line, and a column for each day.

import {chip} from './backlog.js';
import {dayTags, trouble} from './days.js';
import {byId, fill, longTable, make, rowOf} from './dom.js';
import {change, counted, dayName, delta, number} from './format.js';
import {carryTo} from './hand.js';
import {reasonFor} from './reasons.js';
import {scoreTile, titled} from './scores.js';
import {goTo} from './select.js';
import {dayTitle, daysByLine, nameOf, state} from './state.js';

/** @import {Child} from './dom.js' */
/** @import {Horizon, Load, Score, Waiting} from '../types.js' */

const mostParts = 5;

/** @param {string} kind @param {number} share */
function gauge(kind, share) {
  const bar = make('i', {class: kind});
  bar.style.width = `${Math.min(100, 100 * share)}%`;
  return make('div', {class: kind ? 'gauge' : 'gauge slots-used'}, bar);
}

/** @param {number} index */
function dayCell(index) {
  const {units, launched} = state.board.days[index];
  const day = state.board.horizon?.days[index];
  return make('button', {'data-day': index, click: () => carryTo(index)},
    make('div', {class: 'figures'},
      make('span', {}, make('b', {}, number(units)), day ? ` of ${number(day.slots)}` : ' units'),
      make('span', {class: trouble(index) ? 'bad' : 'good'}, trouble(index) ? `✕ ${trouble(index)}` : '✓')),
    day && gauge('', units / day.slots),
    day && make('div', {class: 'tags'},
      day.late_orders > 0 && make('span', {class: 'tag warn'}, `${number(day.late_orders)} late`),
      day.empty_slots > 0 && make('span', {class: 'tag quiet'}, `${number(day.empty_slots)} empty`),
      ...dayTags(index),
      launched !== undefined && make('small', {}, `after ${number(launched)} launched`)));
}

/** @param {Load} load */
const shareOf = ({load, max}) => (max === undefined || load === 0 ? 0 : load / max);

/** @param {Load} load */
const loadName = load => load.part ?? load.rule;

/** @param {number} index @param {string} name */
function loadCell(index, name) {
  const loads = state.board.horizon?.days[index].loads ?? [];
  const found = loads.find(load => loadName(load) === name);
  if (!found) return undefined;
  const {load, min = 0, max} = found;
  const kind = state.board.days[index].levels?.[loads.indexOf(found)] ?? '';
  const word = load < min ? 'under' : ['full', 'over'].includes(kind) && kind;
  return make('div', {}, make('div', {class: 'figures'},
    make('span', {}, make('b', {}, number(load)), max === undefined ? `, at least ${number(min)}` : ` of ${number(max)}`), make('span', {class: kind}, word)),
  gauge(kind, max === undefined ? min / load : shareOf(found)));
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
  const loads = indexes.flatMap(i => horizon?.days[i].loads ?? []);
  const parts = loads.filter(load => load.part && load.load > 0).sort((a, b) => shareOf(b) - shareOf(a));
  const limits = [...new Set(loads.filter(load => !load.part).map(loadName)), ...[...new Set(parts.map(loadName))].slice(0, mostParts)];
  // A horizon's table keeps to what the objective weighs, and to hard rules that are broken.
  const shown = indexes.flatMap(i => days[i].scores).filter(score => !horizon || score.kind === 'priority' || (score.kind === 'hard' && score.value > 0));
  return make('tbody', {},
    row('line', line, dayCell),
    ...limits.map(name => row('', name, i => loadCell(i, name))),
    ...[...new Set(shown.map(score => score.name))].map(name => row('score', limits.includes(name) ? `${name}, score` : name, i => scoreCell(days[i].scores.find(score => score.name === name)))));
}

/** How far each list has been unfolded. */
const extents = {Late: {shown: 100}, Backlog: {shown: 100}};

/** The units of an order that fare alike share a row, or one large order would fill the list. @param {Waiting[]} entries */
function byFate(entries) {
  /** @type {Map<string, Waiting & {count: number}>} */
  const rows = new Map();
  for (const entry of entries) {
    const key = JSON.stringify([nameOf(entry.unit), entry.day, entry.days_late, entry.held, entry.message]);
    const row = rows.get(key) ?? {...entry, count: 0};
    rows.set(key, {...row, count: row.count + 1});
  }
  return [...rows.values()];
}

/** @param {Waiting & {count: number}} entry */
function delayRow({unit, day, days_late: late, held, count}) {
  const order = day === undefined ? chip({unit}) : make('button', {class: 'order', click: () => goTo(unit, day)}, nameOf(unit));
  return rowOf(make('span', {}, order, count > 1 && ` × ${number(count)}`),
    day === undefined ? `backlog${held ? ', held' : ''}` : dayTitle(day), late ? make('span', {class: 'bad'}, counted(late, 'day')) : '', reasonFor(unit));
}

/** @param {keyof typeof extents} title @param {Waiting[]} entries */
const listing = (title, entries) => entries.length > 0 && make('div', {id: `week-${title.toLowerCase()}`, class: 'waiting'},
  make('h2', {}, title, ' ', make('small', {}, number(entries.length))), longTable(['Order', 'Where', 'Late by', 'Why'], byFate(entries), delayRow, extents[title]));

/** A unit in the backlog that is late is in both lists. @param {Horizon} horizon */
function delays({checks}) {
  const {backlog, late = []} = state.board;
  const worstFirst = (/** @type {Waiting[]} */ entries) => entries.toSorted((a, b) => (b.days_late ?? 0) - (a.days_late ?? 0));
  return [
    ...checks.filter(check => !check.holds).map(check => make('p', {class: 'alert'}, make('b', {}, `Check ${check.name} fails. `), check.message)),
    listing('Late', worstFirst([...late, ...backlog.filter(entry => entry.days_late)])),
    listing('Backlog', worstFirst(backlog)),
  ];
}

const legend = () => make('ul', {class: 'legend'}, make('li', {}, make('span', {}, 'A bar is what a day asks of a rule or a part, against its limit:')),
  ...(state.board.levels ?? []).map(({name, meaning}) => make('li', {}, make('i', {class: name}), meaning)));

export function drawWeek() {
  if (!state.showsWeek) return;
  const {days, revision, reading, baseline, horizon, totals} = state.board;
  fill(byId('week'), [revision, reading, baseline.file], () => {
    const columns = [...new Set(days.map(day => day.demand))];
    const table = make('table', {class: 'week'},
      make('thead', {}, make('tr', {}, make('th'), ...columns.map(demand => make('th', {}, dayName(demand))))),
      ...daysByLine().map(({line, indexes}) => lineBlock(line, indexes, columns)));
    table.style.setProperty('--dates', String(columns.length));
    return [
      totals && make('div', {class: 'tiles'}, ...totals.map(titled).map(scoreTile)),
      make('div', {class: 'scroll'}, table),
      ...horizon ? [legend(), ...delays(horizon)] : [],
    ];
  });
}
