// Keeps the page in step with the server. Requests take turns, so no answer overtakes another.

import {Refusal, getBoard, getDay, getOrders, postAction} from './client.js';
import {change, sentence} from './format.js';
import {busyWith, dayTitle, drawAfter, state, undecided, update} from './state.js';

/** @import {Action, Board, Sequence} from '../types.js' */
/** @typedef {Omit<Action, 'revision'>} Deed */

const elsewhere = 'The plan was changed in another tab or by another program. This is how it stands now.';
const replaced = 'The result that you saw was dropped in another tab or by another program. History still has it.';

let queue = Promise.resolve(true);
/** @type {{deed: Deed, before: Board}|undefined} What was sent, and got no answer. */
let unsure;

/** Runs a task after the others, and says whether it went well. @param {() => Promise<unknown>} task */
function inTurn(task) {
  queue = queue.then(async () => {
    const impatience = setTimeout(() => update({stalled: true, era: state.era + 1, hand: null}), state.patience);
    try {
      return await task() !== false;
    } catch (error) {
      return complain(error);
    } finally {
      clearTimeout(impatience);
      if (state.stalled) update({stalled: false});
    }
  });
  return queue;
}

/** @param {unknown} error */
export function complain(error) {
  if (!(error instanceof Refusal) || error.status === 401) {
    update({lost: 'The server cannot be reached. It has the plan as this page shows it. If it has stopped, start mmsrun serve again, and open the address that it prints.'});
  } else {
    update({[error.status >= 500 ? 'failure' : 'toast']: sentence(error.message)});
  }
  return false;
}

/** What the open day's lanes depend on. @param {Board} board */
const lanesKey = ({revision, reading, search}) => `${revision} ${reading} ${search?.id} ${search?.progress?.at(-1)?.seconds}`;

/** Shows a board, with the day and the orders that belong to it. @param {Board} board @param {number} wanted @returns {Promise<void>} */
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
    noteForeign(elsewhere);
    return adopt(await getBoard(), wanted);
  }
  if (listed) update({orders: listed.units, selected: new Set(), cursor: -1, anchor: -1, hand: null});
  if (open !== state.open) update({view: {left: 0, span: Infinity}, stood: 0, moved: null, positions: new Map()});
  update({board, open, day, positions: new Map(day.units.map((unit, k) => [unit, k + 1])), pins: new Set(day.pins), why: null, offers: null, lost: ''});
}

/** @param {string} toast */
const noteForeign = toast => update({toast, hand: null, era: state.era + 1});

/** Says what became of something that got no answer. @param {{deed: Deed, before: Board}} sent @param {Board} board */
function outcome({deed, before}, board) {
  if (deed.action === 'publish') return `The answer was lost. ${board.baseline.file === before.baseline.file ? 'The plan is not published yet' : 'The plan was published anyway'}.`;
  const made = board.revision !== before.revision || undecided(board)?.id !== undecided(before)?.id;
  return made ? 'The answer to your last change was lost. This is how the plan stands now.' : 'Your last change did not reach the server, and was not made. Make it again.';
}

/** @param {number} [open] */
async function refresh(open) {
  const board = await getBoard();
  const seen = undecided();
  if (unsure) update({failure: outcome(unsure, board)});
  else if (state.board.revision && board.revision !== state.board.revision) noteForeign(elsewhere);
  else if (seen && seen.id !== undecided(board)?.id) noteForeign(seen === state.board.proposal && state.board.proposal.kind === 'read' ? elsewhere : replaced);
  await adopt(board, open);
  unsure = undefined;
}

/** @param {number} day @param {Partial<typeof state>} [how] */
export const openDay = (day, how = {showsWeek: false}) => busyWith(inTurn(async () => {
  await refresh(day);
  update(how);
}));

/** A change may break the day that it takes an order from, or the start of the next. */
function warnOfOtherDays() {
  const {board: {days}, showsWeek} = state;
  const worse = [...days.keys()].filter(day => (showsWeek || day !== state.open) && days[day].scores.some(s => s.kind === 'hard' && change(s.value, s.before) > 0));
  if (worse.length > 0) update({toast: `That breaks a hard rule${showsWeek ? '' : ' on another day'}: ${worse.map(dayTitle).join('; ')}.`});
}

/** An undo or a redo may change nothing that the open day shows. @param {Deed} deed @param {Sequence} before */
function tellOfHiddenStep({action}, before) {
  const shown = (/** @type {Sequence} */ {units, pins, shops}) => `${units} ${pins} ${JSON.stringify(shops)}`;
  if (state.showsWeek || !['undo', 'redo'].includes(action) || shown(before) !== shown(state.day)) return;
  const where = state.board.days.length > 1 ? ', with no change to this day' : '';
  update({toast: action === 'undo' ? `Undone${where}: ${state.board.redo}.` : `Redone${where}: ${state.board.undo}.`});
}

/** @param {Deed} deed */
async function send(deed) {
  const {board: before, day} = state;
  try {
    await adopt(await postAction(before.revision, deed), deed.day);
  } catch (error) {
    if (!(error instanceof Refusal)) {
      unsure = {deed, before};
      update({era: state.era + 1, failure: `The server did not answer, so it is not known whether ${deed.action === 'publish' ? 'the plan was published' : 'your last change was made'}.`});
    } else if (error.status === 409) {
      const {era} = state;
      await refresh();
      if (era !== state.era) throw new Refusal(409, `Your change was not made. ${state.toast}`);
    }
    throw error;
  }
  update({failure: ''});
  tellOfHiddenStep(deed, day);
  if (state.board.revision !== before.revision) warnOfOtherDays();
}

/** Acts on the plan that the planner saw, or not at all. @param {Deed} deed */
export function act(deed) {
  const {era, stalled} = state;
  if (stalled) return Promise.resolve(false);
  update({toast: ''});
  const acting = busyWith(inTurn(async () => {
    if (era !== state.era) throw new Refusal(409, `Your change was not made. ${state.toast}`);
    if (deed.search && deed.search !== undecided()?.id) return false; // it was asked for twice
    if ((deed.action === 'undo' || deed.action === 'redo') && !state.board[deed.action]) throw new Refusal(409, `There is nothing to ${deed.action}.`);
    if (unsure) await refresh();
    return send(deed);
  }));
  drawAfter(acting);
  return acting;
}

/** Stops, accepts or drops what the page shows, and nothing that has taken its place. @param {'stop'|'accept'|'drop'} action */
export const decide = action => (undecided() ? act({action, search: undecided()?.id}) : Promise.resolve(false));

/** @type {Promise<unknown>} */
let wishes = Promise.resolve();

/** Does something on the page as the earlier wishes leave it, unless too much has happened by then. @param {() => unknown} wish */
export function inOrder(wish) {
  const {era, stalled} = state;
  if (!stalled) wishes = busyWith(wishes.then(() => queue).then(() => era === state.era && wish()).catch(reportError));
}

/** Asks again at once. */
export const look = () => inTurn(() => refresh());

/** Loads the board, and goes on watching for searches, other tabs and changed files. @param {() => Promise<unknown>} first */
export async function watch(first) {
  await first();
  const tick = 200;
  for (let ticks = 1; ; ticks++) {
    await new Promise(resolve => setTimeout(resolve, tick));
    if (undecided()?.running || ticks % 5 === 0) await look();
  }
}
