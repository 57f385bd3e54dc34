import { sql } from '../database/fragments.js';
import { createHash } from 'node:crypto';
import { RATE_LIMIT_TABLE } from '../database/schema/read-schema.js';
import type { Hit, RateCounter, RateRule } from '../http/security/rate-limits.js';
import { activeConnection } from '../record/connection.js';
import { ExpiringTable } from '../record/expiring-table.js';

// One statement, on the database's clock: processes neither race nor need to agree on the time.
const COUNT = `
  insert into ${RATE_LIMIT_TABLE} as r (id, hits, expires_at)
  values ($1, 1, now() + make_interval(secs => $2))
  on conflict (id) do update set
    hits = case when r.expires_at <= now() then 1 else least(r.hits, $3) + 1 end,
    expires_at = case when r.expires_at <= now() then excluded.expires_at else r.expires_at end
  returning hits, ceil(extract(epoch from expires_at - now()))::integer, expires_at`;

const TAKE_BACK = `
  update ${RATE_LIMIT_TABLE} set hits = least(hits, $3) - 1 where id = $1 and expires_at = $2 and hits > 0`;

/** Counts in the default database, outside any unit of work, so that a rollback undoes no count. */
export class DatabaseRateCounter extends ExpiringTable implements RateCounter {
  constructor() {
    super(RATE_LIMIT_TABLE, sql`hits integer not null`);
  }

  async hit({ name, limit, perSeconds }: RateRule, subject: string): Promise<Hit> {
    const database = activeConnection().databases.primary('default');
    // A subject can be of any length, and can be a password typed into the wrong field.
    const id = createHash('sha256')
      .update(JSON.stringify([name, perSeconds, subject]))
      .digest('hex');
    const { rows } = await database.execute(COUNT, [id, perSeconds, limit]);
    const [count, seconds, expiry] = rows[0] as [number, number, Date];
    return {
      count,
      secondsLeft: Math.min(seconds, perSeconds),
      takeBack: () => database.execute(TAKE_BACK, [id, expiry, limit]),
    };
  }
}
