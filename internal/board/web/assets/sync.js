// Keeps the page in step with the server. Requests take turns, so no answer overtakes another.

import {Refusal, getBoard, getDay, getOrders, postAction} from './client.js';
import {change, sentence} from './format.js';
import {busyWith, dayTitle, drawAfter, state, update} from './state.js';

/** @import {Action, Board, Day} from './types.js' */

const elsewhere = 'The plan was changed in another tab or by another program. This is how it stands now.';

let queue = Promise.resolve(true);
/** Counts the changes that this tab did not make. */
let foreign = 0;

/** Runs a task after the others, and says whether it went well. @param {() => Promise<unknown>} task */
function inTurn(task) {
  queue = queue.then(task).then(() => true, complain);
  return queue;
}

/** @param {unknown} error */
export function complain(error) {
  if (error instanceof Refusal && error.status !== 401) update({toast: sentence(error.message)});
  else update({lost: 'This server has stopped. Your edits are kept: start mmsrun serve again, and open the address that it prints.'});
  return false;
}

/** What the open day's lanes depend on. @param {Board} board */
const lanesKey = board => `${board.revision} ${board.search?.progress?.at(-1)?.seconds}`;

/** Shows a board, with the day and the orders that belong to it. @param {Board} board @param {number} wanted */
async function adopt(board, wanted = state.open) {
  const reread = board.reading !== state.board.reading;
  // A new reading may have other days before this one.
  const was = state.board.days[wanted];
  const same = reread ? board.days.findIndex(day => day.scenario === was?.scenario && day.demand === was.demand) : -1;
  const open = same < 0 ? Math.min(wanted, board.days.length - 1) : same;
  if (open === state.open && lanesKey(board) === lanesKey(state.board)) {
    if (state.lost || JSON.stringify(board) !== JSON.stringify(state.board)) update({board, lost: ''});
    return;
  }
  const [day, listed] = await Promise.all([getDay(open), reread ? getOrders() : undefined]);
  if (day.revision !== board.revision || (listed && listed.reading !== board.reading)) {
    noteForeign();
    return adopt(await getBoard(), wanted);
  }
  if (listed) update({orders: listed.units, selected: new Set(), cursor: -1, anchor: -1, hand: null});
  if (open !== state.open) update({view: {left: 0, span: Infinity}});
  update({board, open, day, positions: new Map(day.units.map((unit, k) => [unit, k + 1])), pins: new Set(day.pins), why: null, offers: null, lost: ''});
}

function noteForeign() {
  foreign++;
  update({toast: elsewhere, hand: null});
}

/** @param {number} [open] */
async function refresh(open) {
  const board = await getBoard();
  if (state.board.revision && board.revision !== state.board.revision) noteForeign();
  await adopt(board, open);
}

/** @param {number} day */
export const openDay = day => busyWith(inTurn(async () => {
  await refresh(day);
  update({showsWeek: false});
}));

/** A change may break the day that it takes an order from, or the start of the next. */
function warnOfOtherDays() {
  const {days} = state.board;
  const worse = [...days.keys()].filter(day => day !== state.open && days[day].scores.some(s => s.kind === 'hard' && change(s.value, s.before) > 0));
  if (worse.length > 0) update({toast: `That breaks a hard rule on another day: ${worse.map(dayTitle).join('; ')}.`});
}

/** An undo or a redo may change nothing that the open day shows. @param {Action} action @param {Day} before */
function tellOfHiddenStep({action}, before) {
  const shown = (/** @type {Day} */ {units, pins}) => `${units} ${pins}`;
  if (state.showsWeek || !['undo', 'redo'].includes(action) || shown(before) !== shown(state.day)) return;
  update({toast: action === 'undo' ? `Undone on another day: ${state.board.redo}.` : `Redone on another day: ${state.board.undo}.`});
}

/** Acts on the plan that the planner saw, or not at all. @param {Action} action */
export function act(action) {
  const seen = foreign;
  update({toast: ''});
  const acting = busyWith(inTurn(async () => {
    try {
      if (seen !== foreign) throw new Refusal(409, elsewhere);
      const {board: {revision}, day} = state;
      await adopt(await postAction(revision, action), action.day);
      tellOfHiddenStep(action, day);
      if (state.board.revision !== revision) warnOfOtherDays();
    } catch (error) {
      if (!(error instanceof Refusal && error.status === 409)) throw error;
      await refresh();
      throw seen === foreign ? error : new Refusal(409, `Your change was not made. ${elsewhere}`);
    }
  }));
  drawAfter(acting);
  return acting;
}

/** Resolves once the requests so far are answered. */
export const settled = () => queue;

/** Loads the board, and goes on watching for searches, other tabs and changed files. */
export async function watch() {
  await busyWith(inTurn(async () => {
    const [, kept] = location.hash.match(/^#day=(\d+)$/) ?? [];
    await refresh(Number(kept ?? 0));
    update({showsWeek: !kept && state.board.days.length > 1});
  }));
  const tick = 200;
  for (let ticks = 1; ; ticks++) {
    await new Promise(resolve => setTimeout(resolve, tick));
    if (state.board.search?.running || ticks % 5 === 0) await inTurn(() => refresh());
  }
}
