// What the planner must be told.

import {byId, fill, make} from './dom.js';
import {carryTo} from './hand.js';
import {state, update} from './state.js';
import {act} from './sync.js';

/** @type {Set<string>} */
const dismissed = new Set();

/** @param {string} kind @param {string} text @param {string} [label] @param {() => unknown} [click] */
const notice = (kind, text, label, click) => make('p', {class: `alert ${kind}`}, make('span', {}, text), label && make('button', {click}, label));

/** @param {string} kind @param {string|undefined} text @param {number} occasion */
function dismissible(kind, text, occasion) {
  const key = `${occasion} ${text}`;
  return text && !dismissed.has(key) && notice(kind, text, 'Dismiss', () => [dismissed.add(key), update()]);
}

export function drawNotices() {
  const {board, toast, lost} = state;
  const changed = board.changed?.join(', ');
  const notes = board.notes?.join(' ');
  const away = board.search && (board.search.day !== state.open || state.showsWeek) ? board.search.day : undefined;
  fill(byId('notices'), [lost, changed, notes, board.revision, board.warnings, away, toast, dismissed.size], () => [
    lost && notice('lost', lost),
    changed && notice('changed', `Changed on disk: ${changed}. Reading again keeps the edits that still apply.`, 'Read again', () => act({action: 'reread'})),
    !changed && board.queried && notice('info', 'The board cannot see what changes in the database. Reading again keeps the edits that still apply.', 'Read again', () => act({action: 'reread'})),
    board.horizon?.faults && notice('faults', `The horizon does not allow this plan. ${board.horizon.faults.slice(0, 5).join('; ')}.`),
    away !== undefined && notice('info', 'A search is running, or its result waits. The plan cannot change until you accept or drop it.', 'Show', () => carryTo(away)),
    dismissible('info', notes, board.revision),
    dismissible('warnings', board.warnings, board.reading),
    toast && notice('toast', toast, 'Close', () => update({toast: ''})),
  ]);
}
