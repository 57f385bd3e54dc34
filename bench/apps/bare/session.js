// An encrypted session cookie, and a CSRF token that is masked anew for each page.
import {
  createCipheriv,
  createDecipheriv,
  createHash,
  createSecretKey,
  randomBytes,
  timingSafeEqual,
} from 'node:crypto';

const MAX_AGE_SECONDS = 30 * 24 * 60 * 60;
const COOKIE = { path: '/', httpOnly: true, sameSite: 'lax', maxAge: MAX_AGE_SECONDS };
const key = createSecretKey(createHash('sha256').update(process.env.APP_SECRET).digest());

export const newSession = (values) => ({ ...values, csrf: randomBytes(18).toString('base64url') });

export function readSession(request) {
  if (request.cookies.session === undefined) return undefined;
  try {
    const bytes = Buffer.from(request.cookies.session, 'base64url');
    const decipher = createDecipheriv('aes-256-gcm', key, bytes.subarray(0, 12), { authTagLength: 16 });
    decipher.setAuthTag(bytes.subarray(-16));
    const session = JSON.parse(
      decipher.update(bytes.subarray(12, -16), undefined, 'utf8') + decipher.final('utf8'),
    );
    return session.expires > Date.now() ? session : undefined;
  } catch {
    return undefined;
  }
}

export function writeSession(reply, session) {
  const text = JSON.stringify({ ...session, expires: Date.now() + MAX_AGE_SECONDS * 1000 });
  const iv = randomBytes(12);
  const cipher = createCipheriv('aes-256-gcm', key, iv);
  const sealed = Buffer.concat([iv, cipher.update(text), cipher.final(), cipher.getAuthTag()]);
  reply.setCookie('session', sealed.toString('base64url'), COOKIE);
}

export function csrfToken(session, mask = randomBytes(18)) {
  const masked = Buffer.from(session.csrf, 'base64url').map((byte, index) => byte ^ mask[index]);
  return Buffer.concat([mask, masked]).toString('base64url');
}

export function isCsrfToken(session, token) {
  if (session === undefined || typeof token !== 'string') return false;
  const given = Buffer.from(token);
  const expected = Buffer.from(csrfToken(session, Buffer.from(token, 'base64url').subarray(0, 18)));
  return given.length === expected.length && timingSafeEqual(given, expected);
}
