// What the page knows, and what the planner is doing. Positions count from 1, as on the server.

import {clock, counted, dayName} from './format.js';

/** @import {Board, Offer, Order, Sequence} from '../types.js' */

/**
 * Units that are being moved.
 * @typedef {object} Hand
 * @property {number[]} units
 * @property {number[]} slots The positions that the first of them can take in the open day.
 * @property {number} position The slot that they are over, or 0.
 * @property {Set<number>|null} keeping The slots that keep the hard rules, once that is known.
 * @property {Record<string, number[]>} breaking By hard rule, the slots that break it.
 * @property {number[]} blocked The slots that the buffers cannot do.
 * @property {number[]} untried Those for which the earlier shops were not worked out.
 * @property {Promise<unknown>} asked Resolves once that is known.
 * @property {number} grip How many of them stand before the one that the pointer has.
 * @property {boolean} byKeys
 * @property {number} room The positions that the open day would gain.
 * @property {string} refusal Why the open day does not take them, if it does not.
 */

/** @typedef {{title: string, first: number, last: number, message: string, hard: boolean, positions: number[], shop?: string}} Why */

export const state = {
  /** @type {Board} */
  board: {revision: 0, reading: 0, days: [], backlog: [], baseline: {same: true}},
  /** @type {Order[]} */
  orders: [],
  /** The index of the open day. */
  open: 0,
  /** @type {Sequence} */
  day: {revision: 0, units: [], frozen: 0},
  /** @type {Map<number, number>} The open day's units' positions. */
  positions: new Map(),
  /** @type {Set<number>} Its pinned positions. */
  pins: new Set(),
  showsWeek: false,
  showsList: false,
  /** The attribute that the planner has chosen to colour the orders. */
  colouring: '',
  /** @type {string[]} The titles of the groups of lanes that are folded away. */
  folded: [],
  /** @type {Set<number>} */
  selected: new Set(),
  /** The units at which the keys act, and from which Shift selects, or -1. */
  cursor: -1,
  anchor: -1,
  /** Where the cursor last stood in the open day, or 0. */
  stood: 0,
  /** @type {{revision: number, units: number[], from: number[]}|null} This tab's last move, and the positions that it left. */
  moved: null,
  /** @type {Hand|null} */
  hand: null,
  /** @type {Why|null} */
  why: null,
  /** @type {Offer[]|'pending'|null} */
  offers: null,
  /** The visible part of the day: how many positions lie to its left, and how many it spans. */
  view: {left: 0, span: Infinity},
  toast: '',
  /** Why the server cannot be reached, if it cannot. */
  lost: '',
  /** What is known of a change that went wrong. It stays until it is dismissed, or another goes well. */
  failure: '',
  /** The server has owed an answer for more milliseconds than the page has patience. */
  stalled: false,
  patience: 3000,
  /** It rises when what the planner has asked for, and is still waiting, may no longer be meant. */
  era: 0,
};

/** @type {(() => void)[]} */
const views = [];
let scheduled = false;
let pending = 0;
/** @type {Promise<unknown>|undefined} */
let pause;

/** @param {(() => void)[]} draws */
export const onChange = (...draws) => views.push(...draws);

/** Changes the state, and redraws before the next frame. @param {Partial<typeof state>} changes */
export function update(changes = {}) {
  Object.assign(state, changes);
  state.stood = state.positions.get(state.cursor) ?? state.stood;
  document.body.ariaBusy = 'true';
  if (!scheduled) requestAnimationFrame(redraw);
  scheduled = true;
}

function redraw() {
  scheduled = false;
  if (pause) return;
  for (const draw of views) draw();
  document.body.ariaBusy = String(pending > 0 || scheduled);
}

/** Draws nothing until some work is done, unless it is slow, so that the old plan is not drawn on the way to the new. @param {Promise<unknown>} work */
export function drawAfter(work) {
  const patience = 200;
  pause ??= Promise.race([work, new Promise(resolve => setTimeout(resolve, patience))]).finally(() => {
    pause = undefined;
    update();
  });
}

/** Marks the page as busy until some work is done and drawn. @template T @param {Promise<T>} work */
export async function busyWith(work) {
  pending++;
  document.body.ariaBusy = 'true';
  try {
    return await work;
  } finally {
    pending--;
    update();
  }
}

/** @param {number} unit */
export const nameOf = unit => state.orders[unit].order ?? state.orders[unit].product;

/** Counts units as orders, unless they have none or share one. @param {number[]} units */
export function countedOrders(units) {
  const orders = new Set(units.flatMap(unit => state.orders[unit].order ?? []));
  return counted(units.length, orders.size === units.length ? 'order' : 'unit');
}

/** A day's name, with its line's if there are several. @param {number} index */
export function dayTitle(index) {
  const {scenario, demand} = state.board.days[index];
  return daysByLine().length > 1 ? `${scenario}, ${dayName(demand)}` : dayName(demand);
}

/** The order of a shop, or without one the day's own. @param {string} [shop] */
export const orderIn = shop => state.day.shops?.find(({name}) => name === shop) ?? state.day;

/** @param {number} position @param {string} [shop] */
export const launchAt = (position, shop) => orderIn(shop).launches?.[position - 1];

/** The weekday of a launch, or nothing if it is on the date on which the sequence begins. @param {number} position @param {string} [shop] */
export function laterWeekday(position, shop) {
  const date = launchAt(position, shop)?.slice(0, 10);
  return !date || launchAt(1)?.startsWith(date) ? '' : dayName(date).slice(0, 3);
}

/** The time of a launch, with any other weekday. @param {number} position @param {string} [shop] */
export const launchText = (position, shop) => `${laterWeekday(position, shop)} ${clock(launchAt(position, shop))}`.trim();

/** The units at some positions of a shop, but for those before the day. @param {number[]} positions @param {string} [shop] */
export const unitsAt = (positions, shop) => positions.flatMap(position => orderIn(shop).units[position - 1] ?? []);

/** Where the units at some positions of a shop stand in the day's own order. @param {number[]} positions @param {string} [shop] */
export const ownPositions = (positions, shop) => (shop ? unitsAt(positions, shop).flatMap(unit => state.positions.get(unit) ?? []) : positions);

/** The search, if it is on the open day. */
export const searchHere = () => (state.board.search?.day === state.open ? state.board.search : undefined);

/** The search or the proposal that keeps the plan from changing. */
export const undecided = (board = state.board) => board.search ?? board.proposal;

/** The baseline's name, such as plan-002. It is empty until a plan is published. */
export const linePlan = () => state.board.baseline.file?.replace(/\.\w+$/, '') ?? '';

/** The verdict on what the lanes show: a search's best, or else the plan. */
export const verdict = () => searchHere()?.result ?? state.board.days[state.open];

/** The selected units in the order of the open day, and then those from elsewhere. */
export function selection() {
  const at = (/** @type {number} */ unit) => state.positions.get(unit) ?? Number.MAX_SAFE_INTEGER;
  return [...state.selected].sort((a, b) => at(a) - at(b));
}

/** @param {number} unit */
export const isPinned = unit => state.pins.has(state.positions.get(unit) ?? 0);

/** Whether a unit of the open day is pinned or frozen. @param {number} unit */
export const isFixed = unit => isPinned(unit) || (state.positions.get(unit) ?? Infinity) <= state.day.frozen;

/** The units that the planner holds back, and that are late for it. */
export const heldAndDue = () => state.board.backlog.filter(entry => entry.days_late && (entry.held || !state.board.horizon)).map(entry => entry.unit);

/** Gives the keys to what is on show. */
export function focusBoard() {
  document.getElementById(state.showsWeek ? 'week' : state.showsList ? 'list' : 'timeline')?.focus({preventScroll: true});
}

/** The days' indexes, by the line or scenario that they are of. */
export function daysByLine() {
  const {days} = state.board;
  return [...new Set(days.map(day => day.scenario))].map(line => ({line, indexes: [...days.keys()].filter(i => days[i].scenario === line)}));
}

/** Whether there is more to see than the one day. */
export const hasOverview = () => state.board.days.length > 1 || Boolean(state.board.horizon);
