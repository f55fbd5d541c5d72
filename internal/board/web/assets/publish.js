// What differs from the plan that the line has, and publishing this one.

import {changeTable, changeTiles} from './changes.js';
import {getChanges, getPublished} from './client.js';
import {button, byId, dialog, fill, make} from './dom.js';
import {counted} from './format.js';
import {fileLinks} from './lists.js';
import {busyWith, dayTitle, heldAndDue, linePlan, nameOf, state, undecided, update} from './state.js';
import {act, complain, look} from './sync.js';

/** @import {Board, Difference} from '../types.js' */

/** @type {Board} The board that the dialog shows. No other revision may be published from it. */
let shown = state.board;
/** @type {{saving: boolean, tried: boolean, force: boolean, files: string[]}} */
let attempt = {saving: false, tried: false, force: false, files: []};

/** Whether --publish would refuse the plan. @param {Board} board */
const isFaulty = ({days, horizon}) => Boolean(horizon?.faults) || days.some(day => !day.buildable) || failedChecks({days, horizon}).length > 0;

/** @param {Pick<Board, 'days'|'horizon'>} board */
const failedChecks = ({days, horizon}) => [...days, ...horizon ? [horizon] : []].flatMap(day => (day.checks ?? []).filter(check => !check.holds).map(check => check.name));

/** @param {Difference} changes */
function describe(changes) {
  const {days, backlog, changed, horizon, cut_short: cutShort} = state.board;
  const broken = [...days.keys()].filter(day => !days[day].buildable).map(dayTitle);
  const failed = failedChecks(state.board);
  /** @param {string} title @param {string} text @param {Node} [more] */
  const warning = (title, text, more) => make('p', {class: 'alert'}, make('b', {}, title), ` ${text}`, more);
  const force = make('input', {id: 'force', type: 'checkbox', change() {
    attempt.force = !attempt.force;
    update();
  }});
  return [
    cutShort && warning('Cut short?', `It seems that ${cutShort}.`, make('label', {}, force, ' Those orders are really cancelled')),
    broken.length > 0 && warning('Not buildable:', `${broken.join('; ')}. The files will say so.${horizon ? ' If a day is frozen once it is published, you cannot correct it here afterwards.' : ''}`),
    horizon?.faults && warning('Not allowed:', `${horizon.faults.join('; ')}.`),
    failed.length > 0 && warning('A check fails:', `${[...new Set(failed)].join(', ')}.`),
    changed && warning('Out of date:', `${changed.join(', ')} changed after it was read.`),
    heldAndDue().length > 0 && warning('Held back, though due:', `${[...new Set(heldAndDue().map(nameOf))].join(', ')}.`),
    backlog.length > 0 && make('p', {class: 'alert info'}, `The plan leaves out the backlog of ${counted(backlog.length, 'unit')}.${horizon ? '' : ' mmsrun score takes such a plan with --partial.'}`),
    make('p', {class: 'lead'}, linePlan() ? `Against ${linePlan()}, which the line has:` : 'Against the plan that was opened:'),
    changeTiles(changes),
    changeTable(changes),
  ].filter(part => part instanceof Node);
}

async function review() {
  if (undecided()) return update({toast: 'Accept or drop the search’s result first.'});
  shown = state.board;
  attempt = {saving: false, tried: false, force: false, files: []};
  byId('changes').replaceChildren(...describe(await getChanges()));
  drawPublishing();
  dialog('publishing').showModal();
  // Ctrl+S and Enter become a habit, and a publication cannot be undone.
  if (isFaulty(shown)) button('publishing-close').focus();
}

export const openPublishing = () => busyWith(review().catch(complain));

export const save = () => busyWith((async () => {
  if (attempt.saving) return;
  if (shown.revision !== state.board.revision) {
    await openPublishing();
    update({toast: 'The plan has changed meanwhile. This is what it would publish now.'});
  } else {
    attempt.saving = true;
    if (!await act({action: 'publish', force: attempt.force || undefined})) await look();
    attempt.files = (await getPublished().catch(() => undefined))?.plans[0]?.files ?? [];
  }
  Object.assign(attempt, {saving: false, tried: true});
  button('publishing-close').focus();
})());

/** What the dialog says follows the board, so a lost answer is made up for by the next one. */
export function drawPublishing() {
  const {board, failure, toast} = state;
  const done = attempt.tried && board.baseline.same && board.baseline.file !== shown.baseline.file;
  Object.assign(button('save'), {hidden: done, disabled: attempt.saving || (Boolean(shown.cut_short) && !attempt.force)});
  fill(button('save'), [shown], () => [isFaulty(shown) ? 'Publish anyway' : 'Publish this plan']);
  fill(byId('published'), [done, attempt.saving, attempt.tried, attempt.files, failure, toast], () => [
    attempt.saving && make('p', {class: 'alert info'}, 'Publishing…'),
    done && make('p', {class: 'alert info'}, ['Published:', ...board.published ?? [], ...board.notes?.filter(note => !shown.notes?.includes(note)) ?? [], ''].join('\n'), ...fileLinks(attempt.files)),
    !done && attempt.tried && !attempt.saving && make('p', {class: 'alert'}, failure || toast || 'Nothing was published.'),
  ]);
}
