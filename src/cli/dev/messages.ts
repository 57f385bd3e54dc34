import type { ConnectionSettings } from '../../database/config.js';

/** From the development server to the process that runs the application. */
export type ToWorker =
  | { readonly type: 'boot'; readonly allowedHosts: readonly string[] }
  | { readonly type: 'databasesOpen' };

export type FromWorker =
  | { readonly type: 'loaded' }
  | {
      readonly type: 'configured';
      readonly source: string;
      readonly databases: readonly ConnectionSettings[];
    }
  | { readonly type: 'listening'; readonly port: number }
  | { readonly type: 'failed'; readonly message: string };

/** What a request finds: an application at a port, or the reason why there is none. */
export type Outcome = { readonly port: number } | { readonly failure: string };
