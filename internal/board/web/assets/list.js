// The open day as a table, to sort, filter and print.

import {button, byId, fill, isStale, longTable, make, rowOf, typed} from './dom.js';
import {clock, counted, number, stopText} from './format.js';
import {valueOf} from './palette.js';
import {select, selectionMode} from './select.js';
import {launchText, ownPositions, state, update} from './state.js';

/** @typedef {{kind: string, unit?: number, place: number, cells: string[]}} Row Its place is its rank along the day. */

/** How many of the launched units are listed before they are asked for. */
const lastLaunched = 5;
const collator = new Intl.Collator('en', {numeric: true});
const filter = () => typed('list-filter', HTMLInputElement);

let sorting = {column: 0, direction: 1};
let extent = {shown: 300};
let allLaunched = false;

/** Those that the rules use come first. */
const attributes = () => [...new Set([...state.day.attributes ?? [], ...state.day.units.flatMap(unit => Object.keys(state.orders[unit].attributes ?? {}))])].filter(name => name !== 'product');

/** @typedef {{title: string, cell: (unit: number) => string}} Column */

/** Each earlier shop's positions and launches, and the lanes before each shop. @returns {Column[]} */
function shopColumns() {
  const {shops = []} = state.day;
  return shops.flatMap(({name, units, launches, buffer}, i) => {
    const positions = new Map(units.map((unit, k) => [unit, k + 1]));
    /** @type {(what: string, text: (position: number) => string) => Column} */
    const column = (what, text) => ({title: `${name} ${what}`, cell: unit => text(positions.get(unit) ?? 0)});
    const earlier = i < shops.length - 1;
    return [
      ...buffer?.lanes ? [column('lane', position => String(buffer.lane?.[position - 1] || ''))] : [],
      ...earlier ? [column('position', String)] : [],
      ...earlier && launches ? [column('launch', position => launchText(position, name))] : [],
    ];
  });
}

/** @param {Column[]} columns @returns {Row[]} */
function rows(columns) {
  const {units, launched = [], rules = [], frozen} = state.day;
  const late = new Map(state.board.late?.map(entry => [entry.unit, entry.days_late ?? 0]));
  /** @type {Map<number, Set<string>>} */
  const broken = new Map();
  for (const {name, shop, violations = []} of rules.filter(rule => !rule.cost)) {
    for (const position of ownPositions(violations.flatMap(violation => violation.positions), shop)) broken.set(position, (broken.get(position) ?? new Set()).add(`✕ ${name}`));
  }
  const blanks = columns.map(() => '');
  const past = launched.map(({order = '', product, time}, k) => ({kind: 'launched', place: k + 1 - launched.length, cells: ['', clock(time), order, product, 'launched', ...blanks]}));
  const stops = (state.board.days[state.open].downtime ?? []).map(stop => ({kind: 'downtime', place: stop.position - 0.5, cells: ['', clock(stop.from), '', '', `downtime: ${stopText(stop)}`, ...blanks]}));
  return [...past.slice(allLaunched || filter().value ? 0 : -lastLaunched), ...stops, ...units.map((unit, k) => {
    const order = state.orders[unit];
    const notes = [k < frozen && 'frozen', state.pins.has(k + 1) && 'pinned', late.has(unit) && `${counted(late.get(unit) ?? 0, 'day')} late`, ...broken.get(k + 1) ?? []];
    return {kind: '', unit, place: k + 1, cells: [String(k + 1), launchText(k + 1), order.order ?? '', order.product, notes.filter(Boolean).join(', '), ...columns.map(({cell}) => cell(unit))]};
  })];
}

/** @param {string} text */
const plain = text => text.toLowerCase().replace(/\s+/g, ' ').trim();

/**
 * Reads the filter's first term. One such as colour=sky blue takes the longest whole value that its column has, or else a word to look for there.
 * @param {string} text @param {string[]} titles @param {Row[]} all
 * @returns {{test: (cells: string[]) => boolean, rest: string}}
 */
function firstTerm(text, titles, all) {
  const [, name, wanted = text] = /^(.+?) ?= ?(.*)/.exec(text) ?? [];
  const column = titles.findIndex(title => plain(title) === name);
  const [word] = (column < 0 ? text : wanted).split(' ');
  if (column < 0) return {test: cells => cells.some(cell => plain(cell).includes(word)), rest: text.slice(word.length)};
  const [value] = all.map(({cells}) => plain(cells[column])).filter(cell => `${wanted} `.startsWith(`${cell} `)).sort((a, b) => b.length - a.length);
  return {test: cells => (value === undefined ? plain(cells[column]).includes(word) : plain(cells[column]) === value), rest: wanted.slice((value ?? word).length)};
}

/** Keeps the rows that pass every term of the filter. @param {string[]} titles @param {Row[]} all */
function sieve(titles, all) {
  let kept = all;
  for (let text = plain(filter().value); text;) {
    const {test, rest} = firstTerm(text, titles, all);
    kept = kept.filter(({cells}) => test(cells));
    text = rest.trim();
  }
  return kept;
}

/** @param {string} title @param {number} column */
const heading = (title, column) => make('th', {'aria-sort': column === sorting.column ? (sorting.direction > 0 ? 'ascending' : 'descending') : undefined},
  make('button', {'data-repeats': '', 'data-column': title, click() {
    sorting = {column, direction: column === sorting.column ? -sorting.direction : 1};
    update();
  }}, title));

/** @param {Row} row */
function rowElement({kind, unit, cells}) {
  const element = rowOf(...cells);
  element.className = kind;
  if (unit !== undefined) element.dataset.unit = String(unit);
  return element;
}

function build() {
  const columns = [...shopColumns(), ...attributes().map(name => ({title: name, cell: (/** @type {number} */ unit) => valueOf(state.orders[unit], name)}))];
  const titles = ['Position', 'Launch', 'Order', 'Product', 'Notes', ...columns.map(({title}) => title)];
  const {column, direction} = sorting;
  const kept = sieve(titles, rows(columns));
  // The first two columns go along the day.
  kept.sort((a, b) => (column > 1 && direction * collator.compare(a.cells[column] ?? '', b.cells[column] ?? '')) || (column > 1 ? 1 : direction) * (a.place - b.place));
  const count = kept.filter(row => row.unit !== undefined).length;
  byId('list-facts').textContent = filter().value ? `${number(count)} of ${counted(state.day.units.length, 'unit')} match “${filter().value}”` : counted(count, 'unit');
  const earlier = (state.day.launched?.length ?? 0) - kept.filter(row => row.kind === 'launched').length;
  return [
    earlier > 0 && !filter().value && make('button', {class: 'more', click: () => showList(true)}, `Show ${number(earlier)} earlier launches`),
    longTable(titles.map(heading), kept, rowElement, extent),
  ];
}

export function drawList() {
  if (state.showsWeek || !state.showsList) return;
  const holder = byId('list-rows');
  fill(holder, [state.day, sorting, filter().value, extent, allLaunched], build);
  for (const row of /** @type {NodeListOf<HTMLElement>} */ (holder.querySelectorAll('[data-unit]'))) row.ariaSelected = String(state.selected.has(Number(row.dataset.unit)));
  if (isStale(byId('list'), [state.cursor])) holder.querySelector(`[data-unit="${state.cursor}"]`)?.scrollIntoView({block: 'nearest'});
}

/** @param {boolean} withLaunches */
export function showList(withLaunches) {
  allLaunched = withLaunches;
  update({showsList: true});
}

export function listenToList() {
  filter().addEventListener('input', () => update());
  button('print').addEventListener('click', () => print());
  byId('list-rows').addEventListener('click', event => {
    const unit = /** @type {Element} */ (event.target).closest('tr')?.dataset.unit;
    if (unit) select(Number(unit), selectionMode(event));
  });
  // Paper has every row.
  addEventListener('beforeprint', () => {
    extent = {shown: Infinity};
    drawList();
  });
  addEventListener('afterprint', () => [(extent = {shown: 300}), update()]);
}
