// The title, and the buttons beside it.

import {button, byId, fill, make} from './dom.js';
import {clock, counted, dayName} from './format.js';
import {hasOverview, state} from './state.js';

export function drawHeader() {
  const {board, day, showsWeek} = state;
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
    Object.assign(button(String(id)), {disabled: !step || Boolean(board.search), title: step ? `${step} (Ctrl+${key})` : ''});
  }
  button('improve').disabled = Boolean(board.search) || showsWeek || !day.sequencers;
  button('publish').disabled = Boolean(board.search);
}
