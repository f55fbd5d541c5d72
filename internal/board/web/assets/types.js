// The shapes of the JSON, which /api/v1/openapi.json describes in full. Positions count from 1 here.

/** @typedef {{name: string, kind: 'priority'|'hard'|'soft'|'measure', value: number, before?: number, opened?: number}} Score */
/** @typedef {{buildable: boolean, scores: Score[], checks?: {name: string, holds: boolean, message?: string}[]}} Verdict */
/** @typedef {Verdict & {scenario: string, demand: string, units: number}} Summary */
/** @typedef {{unit: number, message?: string}} Waiting */
/** @typedef {{rule: string, hard: boolean, part?: string, load: number, min?: number, max?: number}} Load */
/** @typedef {{slots: number, orders: number, empty_slots: number, late_orders: number, frozen?: boolean, loads: Load[]}} WorkDay */
/** @typedef {{order: string, scenario: string, demand: string, due?: string, days_late: number, message: string}} Late */
/** @typedef {{scenario: string, from: string, to: string, days: WorkDay[], late: Late[], checks: Verdict['checks'], faults?: string[]}} Horizon */

/**
 * @typedef {object} Search
 * @property {number} day
 * @property {string} sequencer
 * @property {number} first
 * @property {number} last
 * @property {boolean} running
 * @property {number} seconds
 * @property {number} [time_limit]
 * @property {string} [message]
 * @property {{seconds: number, objective: number[]}[]} [progress]
 * @property {Verdict} [result]
 * @property {'better'|'equal'|'worse'} [compared]
 */

/**
 * @typedef {object} Board
 * @property {number} revision
 * @property {number} reading
 * @property {Summary[]} days
 * @property {Waiting[]} backlog
 * @property {number} [spare]
 * @property {Horizon} [horizon]
 * @property {Score[]} [totals]
 * @property {string} [undo]
 * @property {string} [redo]
 * @property {string[]} [notes]
 * @property {string} [warnings]
 * @property {string[]} [changed]
 * @property {boolean} [queried]
 * @property {string[]} [published]
 * @property {Search} [search]
 */

/** @typedef {{order?: string, product: string, attributes?: Record<string, string>, day?: number}} Order */
/** @typedef {{reading: number, units: Order[]}} Orders */
/** @typedef {{first: number, last: number, amount: number, message: string, positions: number[]}} Violation */
/** @typedef {{name: string, hard: boolean, cost?: boolean, selected?: number[], violations?: Violation[], omitted?: number}} Rule */
/** @typedef {{name: string, cycle: number, work: number[], overload: number[]}} Station */

/**
 * @typedef {object} Day
 * @property {number} revision
 * @property {number[]} units
 * @property {number} frozen
 * @property {number[]} [pins]
 * @property {string[]} [launches]
 * @property {string[]} [attributes]
 * @property {Rule[]} [rules]
 * @property {Station[]} [stations]
 * @property {{name: string, time_limit?: number}[]} [sequencers]
 */

/** @typedef {Verdict & {position: number}} Offer */
/** @typedef {{keeping: number[], best?: Offer[]}} Places */
/** @typedef {{scenario?: string, demand?: string, position: number}} Place */
/** @typedef {{name: string, from?: Place, to?: Place}} Change */
/** @typedef {{planned: number, in_sequence: number, adherence: number, moved: Change[], added: Change[], missing: Change[]}} Changes */

/**
 * @typedef {object} Action
 * @property {'move'|'hold'|'pin'|'unpin'|'undo'|'redo'|'improve'|'stop'|'accept'|'drop'|'reread'|'publish'} action
 * @property {number[]} [units]
 * @property {number} [day]
 * @property {number} [position]
 * @property {string} [sequencer]
 * @property {number} [first]
 * @property {number} [last]
 * @property {number} [seconds]
 */

export {};
