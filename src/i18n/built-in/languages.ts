import type { Translation } from '../catalog.js';

/** Railkeep's own messages in other languages. An application's file adds to them and overrules them. */
export const BUILT_IN = new Map<string, Readonly<Record<string, Translation>>>();
