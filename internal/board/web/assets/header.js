// The title, and the buttons beside it.

import {button, byId, fill, make} from './dom.js';
import {clock, counted, dayName} from './format.js';
import {hasOverview, linePlan, state, undecided} from './state.js';

export function drawHeader() {
  const {board, day, showsWeek} = state;
  const locked = Boolean(undecided());
  const {scenario, demand} = board.days[state.open];
  // A lone demand is often just named after its table.
  const name = hasOverview() ? dayName(demand) : scenario;
  const title = showsWeek ? board.horizon?.scenario ?? 'All days' : name;
  const [first, last] = [day.launches?.[0], day.launches?.at(-1)];
  const end = last?.slice(0, 10) === first?.slice(0, 10) ? clock(last) : `${dayName(last?.slice(0, 10) ?? '')} ${clock(last)}`;
  const facts = showsWeek ? [
    board.horizon ? `${dayName(board.horizon.from)} to ${dayName(board.horizon.to)}` : counted(board.days.length, 'demand'),
    `${counted(board.days.reduce((sum, {units}) => sum + units, 0), 'unit')} planned`,
  ] : [
    scenario !== demand && (hasOverview() ? scenario : dayName(demand)),
    counted(day.units.length, 'unit') + (board.horizon ? ` in ${counted(board.horizon.days[state.open].slots, 'slot')}` : ''),
    first && `${demand === first.slice(0, 10) ? '' : dayName(first.slice(0, 10))} ${clock(first)} to ${end}`,
    day.frozen > 0 && `${day.frozen} frozen`,
    day.pins && `${day.pins.length} pinned`,
  ];
  document.title = `${title} · mmsrun`;
  byId('title').textContent = title;
  fill(byId('facts'), facts, () => facts.map(fact => fact && make('span', {}, fact)));
  for (const [id, step, key] of [['undo', board.undo, 'Z'], ['redo', board.redo, 'Y']]) {
    Object.assign(button(String(id)), {disabled: !step || locked, title: step ? `${step} (Ctrl+${key})` : ''});
  }
  Object.assign(button('improve'), {hidden: showsWeek, disabled: locked || !day.sequencers});
  Object.assign(button('replan'), {hidden: !showsWeek || !board.horizon, disabled: locked});
  button('publish').disabled = locked;
  const published = Boolean(linePlan()) && board.baseline.same;
  const standing = published ? `✓ Published as ${linePlan()}` : linePlan() ? `Changed since ${linePlan()}` : 'Not published';
  fill(button('standing'), [standing], () => [standing]);
  button('standing').className = published ? 'good' : '';
  // While the keys carry orders, the mouse can only put them down.
  for (const part of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll('header, aside, #notices, #backlog, #all-days'))) part.inert = Boolean(state.hand?.byKeys);
}
