import { ForeignKeyViolationError } from '../database/errors.js';
import { addressOf, keyText } from '../forms/shape/key-text.js';
import type { Controller } from '../http/controller.js';
import { ActionResult } from '../http/results/action-result.js';
import type { Query } from '../record/query/query.js';
import { repository } from '../record/repository.js';
import { humanize } from '../support/naming.js';
import type { AbstractClass } from '../support/types.js';
import { includesOf, type ModelDescription } from './describe-model.js';

// oxlint-disable-next-line typescript/no-explicit-any -- the properties are known only at run time
type AnyRecord = any;

type Action = (this: Controller, ...values: AnyRecord[]) => unknown;

/** The methods that `@Scaffold` gives a controller. They do what a generated controller's do. */
export function scaffoldActions(type: AbstractClass, model: () => ModelDescription): Record<string, Action> {
  const records = repository<AnyRecord>(type);
  const present = (record: object): object => ({ [model().one]: record });

  async function save(
    controller: Controller,
    record: object,
    form: string,
    done: string,
  ): Promise<ActionResult> {
    if (!(await records.trySave(record))) return controller.render(form, present(record), { status: 422 });
    controller.flash.set('message', `${humanize(model().noun)} ${done}`);
    return redirect(controller, 'show', record);
  }

  return {
    async index(search: string, sort: string, direction: 'asc' | 'desc', page: number) {
      const found = searched(records.query(), model(), search).with(
        ...(includesOf(model().listed) as never[]),
      );
      const items = await found.orderBy(sort as never, direction).paginate({ page });
      return { [model().many]: items, search, sort, direction };
    },
    show: present,
    new: () => present(records.build()),
    create(record: object) {
      return save(this, record, 'new', 'created');
    },
    edit: present,
    update(record: object) {
      return save(this, record, 'edit', 'saved');
    },
    confirmDelete: present,
    async destroy(record: object) {
      try {
        await records.delete(record);
      } catch (error) {
        if (!(error instanceof ForeignKeyViolationError)) throw error;
        this.flash.set('error', `This ${model().noun} is still in use, so it cannot be deleted`);
        return redirect(this, 'show', record);
      }
      this.flash.set('message', `${humanize(model().noun)} deleted`);
      return redirect(this, 'index');
    },
  };
}

/** The columns that are searched where the model marks none as `@Searchable`. */
export const textPathsOf = ({ attributes }: ModelDescription): string[] =>
  attributes
    .filter(({ shown, column }) => shown && (column?.typeName === 'string' || column?.typeName === 'text'))
    .map(({ path }) => path);

function searched(query: Query<AnyRecord>, model: ModelDescription, search: string): Query<AnyRecord> {
  if (model.isSearchable) return query.search(search);
  const containing = (path: string) => (inner: Query<AnyRecord>) =>
    inner.where(path as never, 'contains', search as never);
  return search === '' ? query : query.whereAny(...textPathsOf(model).map(containing));
}

function redirect({ constructor }: Controller, action: string, record?: object): ActionResult {
  const parameters = record === undefined ? {} : { id: keyText(addressOf(record)) };
  const to = { controller: constructor as AbstractClass, action, parameters };
  return new ActionResult(303, { kind: 'redirect', to });
}
