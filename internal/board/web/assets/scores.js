// The open day's verdict, objective and measures. The rules' scores stand beside their lanes.

import {byId, make, retouch} from './dom.js';
import {counted, delta, number} from './format.js';
import {linePlan, searchHere, state, verdict} from './state.js';

/** @import {Score, Verdict} from '../types.js' */

/** @type {Record<string, string>} */
const totalNames = {backlog: 'Backlog', days_late: 'Days late, weighted', empty_slots: 'Empty slots', late_orders: 'Late units'};

/** One of a horizon's totals, under its name for people. @param {Score} total */
export const titled = total => ({...total, name: totalNames[total.name] ?? total.name});

/** @param {Verdict} judged */
function status({buildable, excess, scores, checks = []}) {
  const broken = scores.filter(score => score.kind === 'hard' && score.value > 0).map(score => score.name);
  const failed = checks.filter(check => !check.holds);
  const checked = failed.length > 0 ? `✕ ${failed.map(check => check.message || check.name).join(' ')}` : checks.length > 0 && `${counted(checks.length, 'check')} passed`;
  const faults = [excess && `${counted(excess, 'unit')} too many`, broken.length > 0 && `breaks ${broken.join(', ')}`];
  const remark = faults.filter(Boolean).join(', ') || checked || 'no hard rule is broken';
  return make('div', {class: buildable ? 'tile' : 'tile broken', title: remark},
    make('small', {}, searchHere()?.result ? 'The search’s result' : state.board.days.length > 1 ? 'This day' : 'This plan'),
    make('div', {}, make('strong', {id: 'verdict', class: buildable ? 'good' : 'bad'}, buildable ? '✓ buildable' : '✕ not buildable')),
    make('small', {}, make('span', {class: buildable && failed.length === 0 ? '' : 'bad'}, remark)));
}

/** It gives a figure and no gain, since the baseline is scored anew with each reading. @param {number|undefined} value */
const baselineText = value => (value === undefined ? '' : `${linePlan() || 'opened plan'}: ${number(value)}`);

/** @param {Score} score @param {number} index */
export function scoreTile({name, kind, value, before, opened}, index) {
  const title = kind === 'priority' ? `${index === 0 ? 'First priority' : 'Then'}: ${name}` : name;
  return make('div', {class: `tile ${kind}`, title},
    make('small', {}, title),
    make('div', {}, make('strong', {'data-score': kind === 'priority' ? undefined : name, 'data-value': value}, number(value)), delta(value, before)),
    make('small', {title: 'What that plan scores with the files as they are now'}, baselineText(opened)));
}

/** Some scores, a row each. @param {Score[]} scores @param {boolean} [ofDay] */
function listTile(scores, ofDay) {
  return make('div', {class: ofDay ? 'tile rows' : 'tile rows totals'}, ...scores.map(({name, value, before, opened}) => (
    make('small', {title: baselineText(opened)}, make('span', {}, `${name} `),
      make('b', {'data-score': ofDay && name, 'data-value': value}, number(value)), ' ', delta(value, before)))));
}

/** Many measures share tiles, so that a laptop has room for every figure. @param {Score[]} measures */
function measureTiles(measures) {
  const rows = 3;
  if (measures.length <= rows) return measures.map(scoreTile);
  return Array.from({length: Math.ceil(measures.length / rows)}, (_, i) => listTile(measures.slice(i * rows, (i + 1) * rows), true));
}

export function drawScores() {
  const judged = verdict();
  const ofKind = (/** @type {string} */ kind) => judged.scores.filter(score => score.kind === kind);
  // A move between days costs in the horizon's totals too.
  const totals = state.board.totals?.filter(total => total.name !== 'empty_slots').map(titled);
  byId('scores').classList.toggle('proposed', Boolean(searchHere()?.result));
  retouch(byId('scores'), [judged], () => [status(judged), totals && listTile(totals), ...ofKind('priority').map(scoreTile), ...measureTiles(ofKind('measure'))]);
}
