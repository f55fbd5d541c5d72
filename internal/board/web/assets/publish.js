// What differs from the plan that was opened, and saving it.

import {getChanges} from './client.js';
import {button, byId, make, tile, typed} from './dom.js';
import {counted, dayName, number} from './format.js';
import {busyWith, dayTitle, state} from './state.js';
import {act, complain, settled} from './sync.js';

/** @import {Changes, Place} from './types.js' */

const mostListed = 200;

/** The revision that the dialog shows. No other may be saved from it. */
let shown = 0;

/** @param {Place|undefined} place */
function placeText(place) {
  if (!place) return '–';
  return state.board.days.length > 1 ? `${place.scenario}, ${dayName(place.demand ?? '')}: ${place.position}` : String(place.position);
}

/** @param {Changes} changes */
function describe({moved, added, missing, planned, in_sequence: kept}) {
  const {days, backlog, changed, horizon} = state.board;
  const broken = [...days.keys()].filter(day => !days[day].buildable).map(dayTitle);
  const failed = [...days, ...horizon ? [horizon] : []].flatMap(day => (day.checks ?? []).filter(check => !check.holds).map(check => check.name));
  const all = [...missing, ...added, ...moved];
  /** @param {string} title @param {string} text */
  const warning = (title, text) => make('p', {class: 'alert'}, make('b', {}, title), ` ${text}`);
  return [
    make('p', {class: 'lead'}, 'Against the plan that was opened:'),
    make('div', {class: 'tiles'}, tile('Moved', number(moved.length)), tile('Added', number(added.length)), tile('Left out', number(missing.length)),
      tile('In sequence', `${Math.floor((1000 * kept) / Math.max(1, planned)) / 10}%`)),
    all.length > 0 && make('div', {class: 'scroll'}, make('table', {},
      make('thead', {}, make('tr', {}, ...['Order', 'Change', 'From', 'To'].map(title => make('th', {}, title)))),
      make('tbody', {}, ...all.slice(0, mostListed).map(({name, from, to}) => make('tr', {},
        ...[name, from && to ? 'moved' : from ? 'left out' : 'added', placeText(from), placeText(to)].map(text => make('td', {}, text))))))),
    all.length > mostListed && make('small', {}, `and ${number(all.length - mostListed)} more`),
    broken.length > 0 && warning('Not buildable:', `${broken.join('; ')}. The files will say so.`),
    horizon?.faults && warning('Not allowed:', `${horizon.faults.slice(0, 5).join('; ')}.`),
    failed.length > 0 && warning('A check fails:', `${[...new Set(failed)].join(', ')}.`),
    changed && warning('Out of date:', `${changed.join(', ')} changed after it was read.`),
    backlog.length > 0 && make('p', {class: 'alert info'}, `The plan leaves out the backlog of ${counted(backlog.length, 'unit')}.${horizon ? '' : ' mmsrun score takes such a plan with --partial.'}`),
  ].filter(part => part instanceof Node);
}

async function review() {
  await settled();
  shown = state.board.revision;
  byId('changes').replaceChildren(...describe(await getChanges()));
  byId('published').replaceChildren();
  button('save').hidden = button('save').disabled = false;
  typed('publishing', HTMLDialogElement).showModal();
}

export const openPublishing = () => busyWith(review().catch(complain));

export async function save() {
  /** @param {string} kind @param {string} text */
  const tell = (kind, text) => byId('published').replaceChildren(make('p', {class: `alert ${kind}`}, text));
  button('save').disabled = true;
  if (shown === state.board.revision && await act({action: 'publish'})) {
    tell('info', ['Saved:', ...state.board.published ?? []].join('\n'));
    button('save').hidden = true;
    button('publishing-close').focus();
    return;
  }
  if (shown !== state.board.revision) await openPublishing();
  button('save').disabled = false;
  button('publishing-close').focus();
  tell('', `Nothing was saved. ${state.lost || state.toast}`);
}
