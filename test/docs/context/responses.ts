import type { EventEmitter } from 'node:events';

export declare const prices: EventEmitter;
export declare function toCsv(rows: object[]): string;
