import type { AuthConfig } from '../../auth/auth-config.js';
import type { WebSettings } from '../../http/web-settings.js';
import type { MailConfig } from '../../mail/mail-config.js';
import type { RecordConfig } from '../../record/connect.js';

/** The `database` section of app.config.ts. Its `url` is DATABASE_URL unless given. */
export interface AppDatabaseConfig extends RecordConfig {
  /** `false` leaves pending migrations to `railkeep db migrate`. Default: `true`. */
  readonly migrateAtBoot?: boolean | undefined;
}

/** What app.config.ts exports. Every setting has a default. */
export interface AppConfig extends WebSettings {
  /** The folder of the application's TypeScript. Default: `src`. */
  readonly source?: string | undefined;
  readonly database?: AppDatabaseConfig | undefined;
  readonly auth?: AuthConfig | undefined;
  readonly mail?: MailConfig | undefined;
  /** How long a stopping server waits for running requests. Default: 25,000. */
  readonly shutdownTimeoutMs?: number | undefined;
}

/**
 * Gives app.config.ts its types. The settings are checked at boot.
 *
 * @example export default defineConfig({ database: { poolSize: 20 } });
 */
export const defineConfig = (config: AppConfig): AppConfig => config;
