import pg from 'pg';
import { POOL_SIZE } from '../shared/settings.js';

export const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL, max: POOL_SIZE });

/** A prepared statement, as a function of its values that gives its rows. */
export function prepare(name, text) {
  return async (values, client = pool) => (await client.query({ name, text, values })).rows;
}

export async function transaction(work) {
  const client = await pool.connect();
  try {
    await client.query('begin');
    const result = await work(client);
    await client.query('commit');
    return result;
  } catch (error) {
    await client.query('rollback');
    throw error;
  } finally {
    client.release();
  }
}
