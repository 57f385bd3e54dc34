import type { Translation } from '../catalog.js';
import { FRENCH } from './french.js';
import { GERMAN } from './german.js';
import { SPANISH } from './spanish.js';

/** Railkeep's own messages in other languages. An application's file adds to them and overrules them. */
export const BUILT_IN = new Map<string, Readonly<Record<string, Translation>>>([
  ['de', GERMAN],
  ['es', SPANISH],
  ['fr', FRENCH],
]);
