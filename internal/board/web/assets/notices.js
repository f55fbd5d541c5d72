// What the planner must be told.

import {byId, fill, make} from './dom.js';
import {carryTo} from './hand.js';
import {openReview} from './review.js';
import {state, undecided, update} from './state.js';
import {act} from './sync.js';

/** @type {Set<string>} */
const dismissed = new Set();

/** @param {string} kind @param {string} text @param {Record<string, (() => unknown)|undefined>} [buttons] By their labels. */
const notice = (kind, text, buttons = {}) => make('p', {class: `alert ${kind}`}, make('span', {}, text),
  ...Object.entries(buttons).map(([label, click]) => click && make('button', {click}, label)));

/** @param {string} kind @param {string|undefined} text @param {number} occasion @param {() => unknown} [showAll] */
function dismissible(kind, text, occasion, showAll) {
  const key = `${occasion} ${text}`;
  return text && !dismissed.has(key) && notice(kind, text, {'Show all': showAll, Dismiss: () => [dismissed.add(key), update()]});
}

export function drawNotices() {
  const {board, toast, lost, failure, stalled} = state;
  const changed = board.changed?.join(', ');
  const notes = board.notes?.join(' ');
  const away = board.search && (board.search.day !== state.open || state.showsWeek) ? board.search.day : undefined;
  const reading = {'Read again…': undecided() ? undefined : () => act({action: 'read'})};
  const waits = 'The plan cannot change until you accept or drop it.';
  fill(byId('notices'), [lost, failure, stalled, changed, notes, board.revision, board.reading, away, undecided()?.id, toast, dismissed.size], () => [
    stalled && notice('stalled', 'Waiting for the server. Until it answers, keys and clicks change nothing.'),
    failure && notice('failure', failure, {Dismiss: () => update({failure: ''})}),
    lost && notice('lost', lost),
    changed && !board.proposal && notice('changed', `Changed on disk: ${changed}. You will see what that changes before you accept it.`, reading),
    !changed && board.queried && notice('info', 'The board cannot see what changes in the database.', reading),
    dismissible('cut', board.cut_short && `Check the export: ${board.cut_short}.`, board.reading),
    board.horizon?.faults && notice('faults', `The horizon does not allow this plan. ${board.horizon.faults.join('; ')}.`),
    away !== undefined && notice('info', `A search is running, or its result waits. ${waits}`, {Show: () => carryTo(away)}),
    board.proposal && notice('info', `${board.proposal.kind === 'read' ? 'A reading of the files' : 'A new plan for all days'} waits. ${waits}`, {Show: openReview}),
    dismissible('info notes', notes, board.revision, board.findings && !undecided() ? openReview : undefined),
    dismissible('warnings', board.warnings, 0),
    toast && notice('toast', toast, {Close: () => update({toast: ''})}),
  ]);
}
