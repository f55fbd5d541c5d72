// The lists of earlier plans: all that the board has shown, and those that are published.

import {getHistory, getPublished, publishedAddress} from './client.js';
import {byId, dialog, longTable, make, rowOf} from './dom.js';
import {counted, moment, sentence} from './format.js';
import {busyWith, undecided} from './state.js';
import {act, complain} from './sync.js';

/** @import {Child} from './dom.js' */
/** @import {Step} from '../types.js' */

/** @param {string} title @param {() => Promise<Child[]>} build */
const opener = (title, build) => () => busyWith(build().then(children => {
  byId('listing-title').textContent = title;
  byId('listed').replaceChildren(make('div', {}, ...children));
  dialog('listing').showModal();
}, complain));

/** @param {number} number */
const planName = number => `plan-${String(number).padStart(3, '0')}`;

/** @param {Step} step @param {number} current */
function stepRow({step, time, label, aside, published}, current) {
  const restore = () => [dialog('listing').close(), act({action: 'restore', step})];
  const row = rowOf(String(step), moment(time), sentence(label), published ? make('span', {class: 'tag'}, planName(published)) : aside && 'set aside',
    step === current ? make('b', {}, 'On the board') : make('button', {'data-step': step, disabled: Boolean(undecided()) || undefined, click: restore}, 'Go back to this'));
  row.classList.toggle('aside', Boolean(aside));
  return row;
}

export const openHistory = opener('History', async () => {
  const {steps, current, forgotten} = await getHistory();
  return [
    make('p', {class: 'lead'}, 'Every plan that the board has shown. To go back to one is a step like any other, and can be undone.'),
    longTable(['Step', 'When', 'What', '', ''], steps, step => stepRow(step, current)),
    forgotten ? make('p', {class: 'note'}, `The history was full, so it has forgotten its oldest ${counted(forgotten, 'plan')}.`) : null,
  ];
});

/** @param {string[]} names */
export const fileLinks = names => names.map(name => (/\.html$/i.test(name)
  ? make('a', {href: publishedAddress(name), target: '_blank', rel: 'noopener'}, `Open ${name}`)
  : make('a', {href: publishedAddress(name), download: name}, name)));

export const openPublished = opener('Published plans', async () => {
  const {plans} = await getPublished();
  if (plans.length === 0) return [make('p', {class: 'lead'}, 'No numbered plan has been published yet.')];
  return [longTable(['Plan', 'When', 'Files'], plans, ({number, time, files}) => rowOf(planName(number), moment(time), make('span', {}, ...fileLinks(files))))];
});
