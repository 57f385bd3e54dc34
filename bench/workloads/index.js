import { checkForm, checkFortunes, checkJson, checkList } from '../harness/equivalence.js';
import { above, atLeast } from '../harness/statistics.js';
import { boot } from './boot.js';
import { fields } from './fields.js';
import { countListQueries, page } from './pages.js';
import { load, rows, save, stream } from './records.js';
import { registrations, routes } from './size.js';

/** `peers` names the part of a peer that the workload runs, if it runs any. */
export const WORKLOADS = {
  fortunes: page('13-row page', checkFortunes, { bare: atLeast(1), peer: atLeast(1.8) }),
  json: page('JSON action', checkJson, { bare: atLeast(0.8), peer: above(1) }),
  list: page('list of 50 links', checkList, { bare: atLeast(0.85), peer: atLeast(2) }, countListQueries),
  form: page('form post', checkForm, { bare: atLeast(0.85), peer: atLeast(1.5) }),
  load,
  save,
  rows,
  fields,
  routes,
  registrations,
  stream,
  boot,
};
