// Why units are late or in the backlog. That takes the server a while, so only those on show are asked about.

import {Refusal, askReasons} from './client.js';
import {fill, make} from './dom.js';
import {sentence} from './format.js';
import {busyWith, dayTitle, nameOf, state, undecided} from './state.js';
import {act, complain} from './sync.js';

/** @import {Reason, Remedy} from '../types.js' */

const batch = 25;

/** @type {{plan: string, reasons: Map<number, Reason>}} */
let known = {plan: '', reasons: new Map()};
let asking = false;

/** An element that gets a unit's reason once it is on show. @param {number} unit */
export const reasonFor = unit => make('div', {class: 'reason', 'data-reason': unit});

/** @param {number} unit @param {Remedy} remedy */
function remedyButton(unit, {day, position, exchange}) {
  const text = `${exchange === undefined ? 'Put it into' : `Exchange it with ${nameOf(exchange)} in`} ${dayTitle(day)}, position ${position}`;
  return make('button', {class: 'remedy', disabled: Boolean(undecided()) || undefined, click: () => act({action: 'remedy', units: [unit]})}, text);
}

/** @param {number[]} units */
async function ask(units) {
  const {reasons} = known;
  asking = true;
  try {
    (await askReasons(state.board.revision, units)).reasons.forEach((reason, i) => reasons.set(units[i], reason));
  } catch (error) {
    for (const unit of units) reasons.set(unit, {}); // or it would be asked again at once
    if (!(error instanceof Refusal && error.status === 409)) complain(error);
  }
  asking = false;
}

export function drawReasons() {
  const plan = `${state.board.revision} ${state.board.reading} ${state.lost}`;
  if (plan !== known.plan) known = {plan, reasons: new Map()};
  /** @type {Set<number>} */
  const wanted = new Set();
  for (const element of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(`#selection:not([hidden]) .reason${state.showsWeek ? ', #week .reason' : ''}`))) {
    const unit = Number(element.dataset.reason);
    const reason = known.reasons.get(unit);
    if (!reason && (wanted.size < batch || element.closest('#selection'))) wanted.add(unit);
    fill(element, [reason, undecided()?.id], () => [reason ? reason.message && `${sentence(reason.message)}. ` : '…', reason?.remedy && remedyButton(unit, reason.remedy)]);
  }
  if (wanted.size > 0 && !asking && !state.lost) busyWith(ask([...wanted]));
}
