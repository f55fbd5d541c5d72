// What if a variable had another value, or a rule were dropped?

import {comparisonAddress, faultOf, getComparison, startComparison, stopComparison} from './client.js';
import {button, byId, dialog, fill, isStale, make, typed} from './dom.js';
import {sentence} from './format.js';
import {busyWith, state} from './state.js';
import {complain} from './sync.js';

/** @import {Case, Comparison} from '../types.js' */

const field = (/** @type {string} */ name) => typed(`what-${name}`, HTMLInputElement);

/** @type {Comparison} */
let latest = {variables: [], rules: [], seeds: 0, id: 0, running: false, done: 0};
let fault = '';
let waiting = false;
let timer = 0;

/** Adds a row for one value of one case. */
function addRow() {
  const variable = make('select', {'aria-label': 'Variable'}, ...latest.variables.map(value => make('option', {value}, value)));
  const value = make('input', {'aria-label': 'Value', placeholder: 'Value', class: 'value'});
  byId('what-cases').append(make('div', {class: 'fields'}, variable, value, make('input', {'aria-label': 'Name of the case', placeholder: 'Name of the case, if any', class: 'name', maxlength: 200})));
}

/** Rows of one name are one case, and those without a value are none. */
function cases() {
  /** @type {Map<string, Map<string, string>>} */
  const byName = new Map();
  for (const row of byId('what-cases').children) {
    const [variable, value, given] = [.../** @type {NodeListOf<HTMLInputElement>} */ (row.querySelectorAll('select, input'))].map(part => part.value);
    const name = given.trim() || `${variable} = ${value}`;
    if (!value) continue;
    if (byName.get(name)?.has(variable)) throw new RangeError(`case “${name}” sets ${variable} twice. Give each value a case of its own.`);
    byName.set(name, (byName.get(name) ?? new Map()).set(variable, value));
  }
  return /** @type {Case[]} */ ([...byName].map(([name, values]) => ({name, variables: Object.fromEntries(values)})));
}

/** @param {Comparison} comparison */
function show(comparison = latest) {
  latest = comparison;
  const {variables, rules, seeds, id, running, done, message, heading, answers = []} = latest;
  if (isStale(byId('what-cases'), variables)) {
    byId('what-cases').replaceChildren();
    addRow();
  }
  fill(byId('what-rules'), rules, () => rules.map(value => make('label', {}, make('input', {type: 'checkbox', value}), ' ', value)));
  byId('what-drop').hidden = rules.length === 0;
  byId('what-published').hidden = !state.board.horizon?.replan;
  field('seeds').placeholder = String(seeds);
  typed('what-fields', HTMLFieldSetElement).disabled = running || waiting;
  Object.assign(button('what-run'), {hidden: running, disabled: waiting});
  Object.assign(button('what-stop'), {hidden: !running, disabled: waiting});
  Object.assign(typed('what-done', HTMLProgressElement), {hidden: !running, value: done});
  // An earlier answer must not pass for that of a question which was refused.
  fill(byId('compared'), [id, running, fault], () => (fault ? [make('p', {class: 'alert'}, sentence(fault))] : [
    message && make('p', {class: 'alert'}, sentence(message)),
    running && make('p', {class: 'lead'}, 'Comparing… You can close this, and come back.'),
    heading && make('p', {}, make('b', {}, heading)),
    heading && make('ul', {}, ...answers.map(answer => make('li', {}, answer))),
    heading && make('a', {href: comparisonAddress, target: '_blank', rel: 'noopener'}, 'Open the comparison'),
  ]));
  clearTimeout(timer);
  if (running && dialog('comparing').open) timer = setTimeout(() => getComparison().then(show, () => show()), 400);
}

/** @param {() => Promise<Comparison>} send */
async function request(send) {
  [waiting, fault] = [true, ''];
  show();
  try {
    latest = await send();
  } catch (error) {
    fault = error instanceof RangeError ? error.message : faultOf(error);
    latest = await getComparison().catch(() => latest); // another tab may have started one
  }
  waiting = false;
  show();
}

const start = () => startComparison({
  revision: state.board.revision, cases: cases(), price_rules: field('price').checked, afresh: field('afresh').checked,
  without: [.../** @type {NodeListOf<HTMLInputElement>} */ (byId('what-rules').querySelectorAll(':checked'))].map(box => box.value),
  seeds: field('seeds').valueAsNumber || undefined, seconds: field('seconds').valueAsNumber || undefined,
});

export const openComparison = () => busyWith(getComparison().then(comparison => {
  fault = '';
  dialog('comparing').showModal();
  show(comparison);
}, complain));

export function listenToComparison() {
  byId('what').addEventListener('submit', event => [event.preventDefault(), busyWith(request(start))]);
  button('what-more').addEventListener('click', addRow);
  button('what-stop').addEventListener('click', () => busyWith(request(() => stopComparison(latest.id))));
  button('comparing-close').addEventListener('click', () => dialog('comparing').close());
}
