// The routes of the server.

/** @import {Action, Board, Changes, Day, Orders, Places} from './types.js' */

const token = new URLSearchParams(location.search).get('token');

/** The server answered, and said no. */
export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {string} path @param {object} [body] @param {AbortSignal} [signal] */
async function call(path, body, signal) {
  const response = await fetch(`/api/v1/${path}`, {
    method: body ? 'POST' : 'GET',
    headers: {Authorization: `Bearer ${token}`, 'Content-Type': 'application/json'},
    body: body && JSON.stringify(body),
    signal,
  });
  const answer = await response.json();
  if (!response.ok) {
    /** @type {{location: string, message: string}[]} */
    const faults = answer.errors ?? [];
    throw new Refusal(response.status, [answer.detail, ...faults.map(f => `${f.location}: ${f.message}`)].join('; '));
  }
  return answer;
}

/** @type {() => Promise<Board>} */
export const getBoard = () => call('board');

/** @type {() => Promise<Orders>} */
export const getOrders = () => call('orders');

/** @type {(day: number) => Promise<Day>} */
export const getDay = day => call(`days/${day}?result=true`);

/** @type {() => Promise<Changes>} */
export const getChanges = () => call('changes');

/** @type {(question: {revision: number, units: number[], day: number, best?: number}, signal?: AbortSignal) => Promise<Places>} */
export const askPlaces = (question, signal) => call('places', question, signal);

/** @type {(revision: number, action: Action) => Promise<Board>} */
export const postAction = (revision, action) => call('actions', {revision, ...action});
