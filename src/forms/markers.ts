/** The names that a form posts beside its fields, each under the path that it is about. */
export const MARKERS = {
  /** This checkbox or group was on the form, so no value means none is ticked. */
  present: '_present',
  /** Remove this row. */
  delete: '_delete',
  /** Where this row goes among the others. */
  position: '_position',
  /** This row was offered blank, and counts only if it was changed. */
  spare: '_spare',
  /** The key of a record whose key is not one generated column. */
  key: '_key',
} as const;

const NAMES = new Set<string>(Object.values(MARKERS));

export const isMarker = (name: string): boolean => NAMES.has(name);
