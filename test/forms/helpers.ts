import {
  ARDataBind,
  type ARDataBindOptions,
  Controller,
  DataBind,
  type DataBindOptions,
  errorsOf,
  Get,
  Post,
  recordQueries,
  repository,
  unitOfWork,
  validate,
} from 'railkeep';
import { formHelpers } from '../../src/forms/form-helpers.js';
import { isRecordClass } from '../../src/record/mapping/declarations.js';
import type { AbstractClass } from '../../src/support/types.js';
import { render } from '../support/web-views.js';
import { type AppOptions, startApp } from '../support/web.js';
import { postedBy } from '../support/rendered-form.js';
import { EDIT_VIEW, OrdersController } from './shop.js';

type Headers = Record<string, string>;

/** Boots an application with the form helpers and a unit of work round each request, whose SQL it keeps. */
export async function startForms(options: AppOptions & { flush?: 'auto' } = {}) {
  const statements: string[] = [];
  const aroundRequest = async <T>(run: () => T | PromiseLike<T>) => {
    let result!: T;
    const ran = await recordQueries(async () => (result = await unitOfWork(run, { flush: options.flush })));
    statements.splice(0, statements.length, ...ran.map(({ sql }) => sql));
    return result;
  };
  const app = await startApp({ helpers: formHelpers, aroundRequest, ...options });
  /** The statements of the last request that changed anything. */
  const writes = () => statements.filter((sql) => /^(?:insert|update|delete)/i.test(sql));
  return { ...app, statements, writes };
}

export async function startShop(options: Parameters<typeof startForms>[0] = {}) {
  const files = { 'views/orders/edit.eta': EDIT_VIEW, ...options.files };
  const app = await startForms({ classes: [OrdersController], ...options, files });
  /** Submits a page's form with some values changed. */
  const resubmit = (page: string, changes?: Parameters<typeof postedBy>[1], headers?: Headers) =>
    app.visitor.post('/orders/submit', postedBy(page, changes), headers);
  const edit = async (changes?: Parameters<typeof postedBy>[1], headers?: Headers) =>
    resubmit(await app.visitor.read('/orders/1', headers), changes, headers);
  return { ...app, resubmit, edit };
}

/** Boots an application whose `/bind` binds a class under the prefix `x`, and validates it. */
export async function startBinding<T extends object>(
  type: AbstractClass<T>,
  options: Partial<ARDataBindOptions> = {},
  appOptions: AppOptions & { saves?: boolean; path?: string } = {},
) {
  const all = { allow: ['*'], type, ...options };
  const isRecord = isRecordClass(type);
  const Bind = isRecord ? ARDataBind('x', all) : DataBind('x', all as DataBindOptions);
  let bound: T | undefined;
  class BindController extends Controller {
    @Get(appOptions.path ?? '/bind')
    @Post(appOptions.path ?? '/bind')
    async index(@Bind value: T) {
      bound = value;
      const isValid =
        value !== null && (await (isRecord ? repository(type).isValid(value) : validate(value)));
      if (isValid && appOptions.saves) await repository(type).save(value);
      return this.empty();
    }
  }
  const app = await (isRecord || options.scopes ? startForms : startApp)({
    ...appOptions,
    classes: [BindController],
  });
  async function outcomeOf(sending: Promise<{ statusCode: number; body: string }>) {
    bound = undefined;
    const { statusCode: status, body } = await sending;
    const value = bound as T | undefined;
    return { status, body, value: value!, errors: value ? errorsOf(value).messages : [] };
  }
  const token = await app.visitor.token();
  return {
    ...(app as Awaited<ReturnType<typeof startForms>>),
    outcomeOf,
    post: (fields: Record<string, string> | string, headers?: Headers, url = '/bind') =>
      outcomeOf(app.visitor.post(url, fields, { 'x-csrf-token': token, ...headers })),
    send: (type: string, body: string | Buffer, headers?: Headers) =>
      outcomeOf(
        app.visitor.send('POST', '/bind', { 'x-csrf-token': token, 'content-type': type, ...headers }, body),
      ),
    json: (body: unknown) => outcomeOf(app.visitor.postJson('/bind', body)),
  };
}

/** The page that a template with the form helpers gives. */
export const renderForm = (template: string, data: object = {}, options: AppOptions = {}) =>
  render(template, data, { helpers: formHelpers, ...options });

/** A multipart body, and its content type. */
export async function multipart(parts: [name: string, value: string | File][]) {
  const form = new FormData();
  for (const [name, value] of parts) form.append(name, value);
  const request = new Response(form);
  return [request.headers.get('content-type')!, Buffer.from(await request.arrayBuffer())] as const;
}

/** A picture of one pixel. */
export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mP8z8BQDwAEhQGAhKmMIQAAAABJRU5ErkJggg==',
  'base64',
);
