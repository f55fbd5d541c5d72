// A replan or a reading of the files: how far it has come, and all that it would change.

import {changeTable, changeTiles} from './changes.js';
import {getReview} from './client.js';
import {button, byId, dialog, fill, longTable, make, rowOf, tile, typed} from './dom.js';
import {change, dayName, delta, number, sentence} from './format.js';
import {titled} from './scores.js';
import {busyWith, state, update} from './state.js';
import {complain} from './sync.js';

/** @import {Finding, Proposal, Review, Summary} from '../types.js' */

/** @type {Review|undefined} */
let review;
/** The proposal that the dialog was last opened for, and whether it was running. */
let seen = {id: 0, running: false};

async function load() {
  review = undefined;
  if (!state.board.proposal?.running) review = await getReview();
  update();
}

export const openReview = () => busyWith(load().then(() => {
  drawReview();
  if (!dialog('reviewing').open && (state.board.proposal || !review?.search)) dialog('reviewing').showModal();
}, complain));

/** @param {Finding} finding */
const findingPart = ({title, items}) => make('div', {class: 'finding'}, make('h3', {}, title, items.length > 1 && make('small', {}, ` ${number(items.length)}`)),
  make('p', {class: 'names'}, items.join(items.some(item => item.includes('→')) ? '\n' : ', ')));

/** What a day is judged by, as far as it changes. @param {Summary} day */
const changedScores = ({scores}) => scores.filter(score => score.kind !== 'measure' && change(score.value, score.before) !== 0);

/** @param {Summary[]} days */
function dayTable(days) {
  const telling = days.filter(day => !day.buildable || changedScores(day).length > 0);
  return telling.length > 0 && make('div', {class: 'days'}, longTable(['Day', 'Units', '', 'Scores that change'], telling, day => rowOf(
    `${day.scenario}, ${dayName(day.demand)}`, number(day.units), make('b', {class: day.buildable ? 'good' : 'bad'}, day.buildable ? '✓ buildable' : '✕ not buildable'),
    make('span', {}, ...changedScores(day).flatMap(({name, kind, value, before}, i) => [
      i > 0 && ', ', `${kind === 'priority' ? `priority ${day.scores.findIndex(score => score.name === name) + 1}` : name}: ${number(value)} `, delta(value, before),
    ])))));
}

/** @param {Proposal|undefined} proposal @param {Review} found */
const describe = (proposal, {files, findings = [], changes}) => [
  proposal && make('p', {class: 'lead'}, files && `Changed: ${files.join(', ')}. `, proposal.days && 'Nothing changes until you accept, and Undo takes it back.'),
  proposal?.message && make('p', {class: 'alert'}, sentence(proposal.message)),
  proposal?.totals && make('div', {class: 'tiles'}, ...proposal.totals.map(titled).map(({name, value, before}) => tile(name, make('span', {}, `${number(value)} `, make('small', {}, delta(value, before)))))),
  ...findings.map(findingPart),
  proposal?.days && dayTable(proposal.days),
  changes && changeTiles(changes),
  changes && changeTable(changes),
];

export function drawReview() {
  const {proposal} = state.board;
  const {id = 0, running = false} = proposal ?? {};
  if (id !== seen.id || running !== seen.running) {
    seen = {id, running};
    if (proposal) openReview();
    else dialog('reviewing').close();
  }
  const ready = Boolean(proposal?.days) && review?.search === id;
  const title = !proposal ? 'What has changed' : proposal.kind === 'read' ? 'Read the files again' : 'Replan all days';
  fill(byId('reviewing-title'), [title], () => [title]);
  const time = typed('reviewing-time', HTMLProgressElement);
  time.hidden = !running;
  if (proposal?.done) time.value = proposal.done;
  else time.removeAttribute('value');
  const progress = running && `${sentence(proposal?.activity ?? 'planning')}… ${Math.floor(proposal?.seconds ?? 0)} s${proposal?.kind === 'read' ? '. These are different orders, so they get a new plan.' : ''}`;
  fill(byId('review'), [review, progress], () => (review && !progress ? describe(proposal, review) : [progress && make('p', {class: 'lead'}, progress)]));
  button('take').hidden = !ready;
  button('halt').hidden = !running || proposal?.kind !== 'replan';
  Object.assign(button('leave'), {hidden: !proposal, textContent: running ? 'Cancel' : 'Drop'});
}
