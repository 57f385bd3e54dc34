import { ConfigError } from '../../support/errors.js';

export function isServerUrl(text: string): boolean {
  return /^postgres(ql)?:\/\//i.test(text);
}

/** Checks a URL and describes it without its password. No error repeats it, for the same reason. */
export function describeServer(url: string): string {
  const example = 'Write it as postgres://user:password@host:5432/database';
  if (!isServerUrl(url)) {
    throw new ConfigError(`The database URL must start with postgres:// or postgresql://. ${example}.`);
  }
  // A URL for a Unix socket may have a user and no host, which the standard parser refuses.
  const parsed = URL.parse(url) ?? URL.parse(url.replace('@/', '@localhost/'));
  // An "@" after the host means that a character in the password ended the host early.
  if (parsed === null || url.includes('#') || (parsed.pathname || parsed.search).includes('@')) {
    throw new ConfigError(
      `The database URL cannot be read. ${example}, with any of # / ? @ % in the password percent-encoded.`,
    );
  }
  const host = parsed.searchParams.get('host') ?? (parsed.host || 'localhost');
  return host + parsed.pathname;
}

/** The URL without the parameters that would make pg ignore an `ssl` setting. */
export function withoutSslParameters(url: string): string {
  return url.replace(/(?<=[?&])ssl(mode|cert|key|rootcert)?=[^&]*&?/g, '');
}

/** The URL of another database on the same server. */
export function withDatabaseName(url: string, name: string): string {
  return url.replace(/^([^/]*\/\/[^/?]*)[^?]*/, (_, server: string) => `${server}/${name}`);
}
