import type { SerializeOptions } from '@fastify/cookie';

/** A cookie's attributes. Unless given: path `/`, HttpOnly, SameSite=Lax, and Secure on HTTPS. */
export type CookieOptions = Pick<
  SerializeOptions,
  'domain' | 'expires' | 'httpOnly' | 'maxAge' | 'path' | 'sameSite' | 'secure'
>;

/** The headers of the coming response. Its status and body come from the result that is returned. */
export interface HttpResponse {
  header(name: string, value: string | number): void;
  getHeader(name: string): string | undefined;
  removeHeader(name: string): void;
  /** Sets a cookie, if the request succeeds. Read cookies from `request.cookies`. */
  setCookie(name: string, value: string, options?: CookieOptions): void;
  clearCookie(name: string, options?: CookieOptions): void;
}
