import { once } from 'node:events';
import type { AddressInfo } from 'node:net';
import { loadEnvFile } from '../../application/config/env-file.js';
import { type Address, serverAddress } from '../../application/config/environment.js';
import { findRoot } from '../../application/project.js';
import { explainListenFailure, urlOf } from '../../application/server-address.js';
import { INSPECTOR_PATH } from '../../inspector/pages/pages.js';
import { createFrontServer } from '../dev/front-server.js';
import { isLoopback } from '../dev/hosts.js';
import { LiveReload } from '../dev/live-reload.js';
import { Supervisor } from '../dev/supervisor.js';
import { watchFiles } from '../dev/watch-files.js';
import { say, warn } from '../output.js';
import { stopSignal } from '../stop-signal.js';

export async function dev({ allowHost = [] }: { allowHost?: string[] }): Promise<void> {
  const root = findRoot(process.cwd());
  const allowedHosts = allowHost.map((host) => host.toLowerCase());
  const supervisor = new Supervisor({ root, env: { ...process.env }, allowedHosts });
  const reload = new LiveReload();
  const server = createFrontServer(supervisor, reload, allowedHosts);
  const address = loopbackAddress(root);
  await once(server.listen(address), 'listening').catch((error: unknown) => {
    throw explainListenFailure(error, address);
  });
  const url = urlOf({ ...address, port: (server.address() as AddressInfo).port });

  const stopping = stopSignal().then(() => 'stopping');
  supervisor.restart();
  const watcher = await watchFiles(
    root,
    () => supervisor.source,
    (change, file) => {
      if (change === 'code' || supervisor.hasFailed) supervisor.restart(file);
      reload.changed();
    },
  );
  if ((await Promise.race([supervisor.current(), stopping])) !== 'stopping')
    say(`Listening on ${url}\nInspect requests at ${url}${INSPECTOR_PATH}`);

  await stopping;
  server.close().closeAllConnections();
  await watcher.close();
  await supervisor.close();
}

function loopbackAddress(root: string): Address {
  loadEnvFile(root);
  const address = serverAddress();
  if (isLoopback(address.host)) return address;
  warn(`HOST is ${address.host}, but the development server listens on this machine only.`);
  return { ...address, host: '127.0.0.1' };
}
