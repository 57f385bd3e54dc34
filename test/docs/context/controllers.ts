import type { FastifyPluginAsync } from 'fastify';

export declare const cors: FastifyPluginAsync<{ origin: string }>;
