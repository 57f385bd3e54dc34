import { Responder } from './results/responder.js';

/**
 * The base of every controller. One is made for each request, with its constructor's parameters taken from the
 * container. Only methods marked `@Get`, `@Post`, `@Put`, `@Patch` or `@Delete` are actions.
 *
 * @example
 * ```ts
 * export class LinksController extends Controller {
 *   @Get() // GET /links, rendering views/links/index.eta
 *   async index() {
 *     return { links: await Link.findAll() };
 *   }
 * }
 * ```
 */
export abstract class Controller extends Responder {}
