const HIDDEN = '[hidden]';
const SECRET =
  'passw(?:or)?d|passphrase|secret|token|cookie|authorization|csrf|signature|api[-_]?key|private[-_]?key';

const SECRET_NAME = new RegExp(SECRET, 'i');
const SUSPECT = new RegExp(`${SECRET}|://`, 'i');
const URL_PASSWORD = /(:\/\/[^\s/:@]{0,256}:)[^\s/]{1,1024}@/g;
const URL_PARAMETER = /([?&]([^\s=&?]{1,100})=)[^\s&"']+/g;
// PostgreSQL quotes a row's values in these fields of its errors.
const SERVER_ERROR = '"severity":';
const ROW_VALUES = new Set(['detail', 'where', 'params']);

/**
 * Hides the secrets in a line of JSON. Working on the finished line covers every depth, a child logger's
 * bindings and the fields of errors, and leaves most lines with one scan.
 */
export function redact(line: string): string {
  if (!SUSPECT.test(line) && !line.includes(SERVER_ERROR)) return line;
  return `${JSON.stringify(JSON.parse(line), hide)}\n`;
}

function hide(this: object, key: string, value: unknown): unknown {
  if (SECRET_NAME.test(key) || (ROW_VALUES.has(key) && 'severity' in this)) return HIDDEN;
  if (typeof value !== 'string') return value;
  return value
    .replace(URL_PASSWORD, `$1${HIDDEN}@`)
    .replace(URL_PARAMETER, (whole, start: string, name: string) =>
      SECRET_NAME.test(name) ? start + HIDDEN : whole,
    );
}
