import type { AuthConfig } from '../../auth/auth-config.js';
import type { RailkeepPackage } from '../../http/packages.js';
import type { MailConfig } from '../../mail/mail-config.js';
import { type Check, count, flag, list, must, named, section, text } from './checks.js';

const isFunction = (value: unknown): boolean => typeof value === 'function';

const aFunction = must('a function', isFunction);
const aClass = must('a class', isFunction);
const address = must('a mail address', (value) => typeof value === 'string' || typeof value === 'object');

function listOf(check: Check): Check {
  return (value, path) => {
    list(value, path);
    for (const [index, each] of (value as unknown[]).entries()) check(each, `${path}[${index}]`);
  };
}

const authSection = section<AuthConfig>({
  user: aClass,
  loginPath: must('a path such as "/login"', (value) => /^(?:\/(?!\/)|https?:\/\/)/.test(String(value))),
  roles: aFunction,
});

/** The checks of the settings for controllers, authentication and mail. */
export const FEATURE_CHECKS = {
  basePath: text,
  origin: text,
  filters: listOf(must('a filter class or Filter(...)', isFunction)),
  rescues: listOf(must('Rescue(...)', isFunction)),
  fastify: aFunction,
  packages: listOf(
    section<RailkeepPackage>({
      root: must('a path or a file URL', (value) => typeof value === 'string' || value instanceof URL),
      classes: listOf(aClass),
      helpers: listOf(aClass),
      components: named(aClass),
    }),
  ),
  auth(value: unknown, path: string): void {
    authSection(value, path);
    aClass((value as AuthConfig).user, `${path}.user`);
  },
  mail: section<MailConfig>({
    from: address,
    url: text,
    transport: must(
      "nodemailer's options or a transport",
      (value) => typeof value === 'object' && value !== null,
    ),
    deliver: flag,
    errorsTo: address,
    errorIntervalMs: count,
  }),
};
