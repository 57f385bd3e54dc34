import type { Server } from 'node:http';
import type { AddressInfo, Socket } from 'node:net';
import type { Application } from './boot.js';
import type { Address } from './config/environment.js';
import { explainListenFailure, urlOf } from './server-address.js';

const SWEEP_MS = 25;

export interface RunningServer {
  readonly url: string;
  readonly port: number;
  /**
   * Finishes running requests and closes the application. False if `timeoutMs` ran out first.
   * Open connections have `graceMs` in which to send one more request.
   */
  stop(timeoutMs: number, graceMs?: number): Promise<boolean>;
}

/** Serves an application. If it cannot listen, the application is closed. */
export async function listen(application: Application, address: Address): Promise<RunningServer> {
  const { fastify } = application.web;
  const closeIdle = watchConnections(fastify.server);
  try {
    await fastify.ready();
    await withoutAnnouncement(fastify.log, () => fastify.listen({ ...address }));
  } catch (error) {
    await application.close();
    throw explainListenFailure(error, address);
  }
  const { port } = fastify.server.address() as AddressInfo;

  async function stop(timeoutMs: number, graceMs = 0): Promise<boolean> {
    const graceEnds = performance.now() + graceMs;
    // A keep-alive connection would otherwise stay open after its last request, and the server with it.
    const sweep = setInterval(() => performance.now() < graceEnds || setImmediate(closeIdle), SWEEP_MS);
    let timer: NodeJS.Timeout | undefined;
    const timeOut = new Promise<false>((resolve) => (timer = setTimeout(resolve, timeoutMs, false)));
    try {
      return await Promise.race([application.close().then(() => true), timeOut]);
    } finally {
      clearInterval(sweep);
      clearTimeout(timer);
      fastify.server.closeAllConnections();
    }
  }
  return { url: urlOf({ host: address.host, port }), port, stop };
}

/** Gives a function that closes every connection with no request in it. */
function watchConnections(server: Server): () => void {
  const sockets = new Set<Socket>();
  server.on('connection', (socket) => {
    sockets.add(socket);
    socket.once('close', () => sockets.delete(socket));
  });
  const closeIdleConnections = server.closeIdleConnections.bind(server);
  // Node's close() calls this at once, and so resets a connection whose next request is already on its way.
  server.closeIdleConnections = () => {};
  return () => {
    closeIdleConnections();
    // Browsers open spare connections, and Node does not count one that was never used as idle.
    for (const socket of sockets) if (socket.bytesRead === 0) socket.destroy();
  };
}

// Fastify logs a line for each network interface, and has no option against it.
async function withoutAnnouncement(log: { level: string }, start: () => Promise<unknown>): Promise<void> {
  const { level } = log;
  log.level = 'warn';
  try {
    await start();
  } finally {
    log.level = level;
  }
}
