import { boot } from '../../application/boot.js';
import { serverAddress, variable } from '../../application/config/environment.js';
import { listen } from '../../application/listen.js';
import { enterProject } from '../enter-project.js';
import { stopSignal } from '../stop-signal.js';

// Under the 30 seconds after which most process managers kill.
const SHUTDOWN_TIMEOUT_MS = 25_000;
// Long enough for a request that was sent before the signal to arrive.
const GRACE_MS = 500;

export async function start(): Promise<void> {
  const project = await enterProject({ mode: 'production' });
  const address = serverAddress();
  const application = await boot(project);
  const { log } = application;
  const stopping = stopSignal();
  const server = await listen(application, address);
  const reach = variable('HOST') ? '' : ' (this machine only; HOST=0.0.0.0 opens it to others)';
  log.info({ url: server.url }, `Listening on ${server.url}${reach}`);

  await stopping;
  log.info('Stopping');
  const timeoutMs = project.config.shutdownTimeoutMs ?? SHUTDOWN_TIMEOUT_MS;
  if (await server.stop(timeoutMs, Math.min(GRACE_MS, timeoutMs / 2))) return;
  log.error(`Requests were still running after ${timeoutMs} ms, and were cut off. See "shutdownTimeoutMs".`);
  process.exitCode = 1;
}
