// The open day's verdict, objective and measures. The rules' scores stand beside their lanes.

import {byId, fill, make} from './dom.js';
import {counted, delta, number} from './format.js';
import {searchHere, state, verdict} from './state.js';

/** @import {Score, Verdict} from './types.js' */

/** @type {Record<string, string>} */
export const totalNames = {backlog: 'Backlog', days_late: 'Days late, weighted', empty_slots: 'Empty slots', late_orders: 'Late orders'};

/** @param {Verdict} judged */
function status({buildable, scores, checks = []}) {
  const broken = scores.filter(score => score.kind === 'hard' && score.value > 0).map(score => score.name);
  const failed = checks.filter(check => !check.holds);
  const checked = failed.length > 0 ? `✕ ${failed.map(check => check.message || check.name).join(' ')}` : checks.length > 0 && `${counted(checks.length, 'check')} passed`;
  const remark = broken.length > 0 ? `breaks ${broken.join(', ')}` : checked || 'no hard rule is broken';
  return make('div', {class: buildable ? 'tile' : 'tile broken', title: remark},
    make('small', {}, searchHere()?.result ? 'The search’s result' : 'This plan'),
    make('div', {}, make('strong', {id: 'verdict', class: buildable ? 'good' : 'bad'}, buildable ? '✓ buildable' : '✕ not buildable')),
    make('small', {}, make('span', {class: buildable && failed.length === 0 ? '' : 'bad'}, remark)));
}

/** @param {Score} score @param {number} index */
export function scoreTile({name, kind, value, before, opened}, index) {
  const title = kind === 'priority' ? `${index === 0 ? 'First priority' : 'Then'}: ${name}` : name;
  return make('div', {class: `tile ${kind}`, title},
    make('small', {}, title),
    make('div', {}, make('strong', {'data-score': kind === 'priority' ? undefined : name, 'data-value': value}, number(value)), delta(value, before)),
    make('small', {}, ...opened === undefined ? ['not in the opened plan'] : [delta(value, opened), ' since it was opened']));
}

/** A horizon's totals in a line, since a move between days costs there too. @param {Score[]} totals */
function totalsTile(totals) {
  return make('div', {class: 'tile totals'}, ...totals.filter(total => total.name !== 'empty_slots').map(({name, value, before}) => (
    make('small', {}, make('span', {}, `${totalNames[name] ?? name} `), make('b', {}, number(value)), ' ', delta(value, before)))));
}

export function drawScores() {
  const {totals} = state.board;
  const judged = verdict();
  byId('scores').classList.toggle('proposed', Boolean(searchHere()?.result));
  fill(byId('scores'), [judged], () => [
    status(judged), totals && totalsTile(totals), ...judged.scores.filter(({kind}) => kind === 'priority' || kind === 'measure').map(scoreTile),
  ]);
}
