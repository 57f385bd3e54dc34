import {
  allowedPathsOf,
  includesOf,
  type ModelDescription,
  sortPathsOf,
} from '../../scaffold/describe-model.js';
import { quote, quoteAll, wrap } from '../../scaffold/print-code.js';
import { humanize } from '../../support/naming.js';
import { SourceFile } from './source-file.js';
import type { Workspace } from './workspace.js';
import type { Files } from './write-changes.js';

/** The controller of a scaffold. */
export function printController(workspace: Workspace, model: ModelDescription, name: string): Files {
  const { type, one, many, noun, key, naming, attributes, listed, isSearchable } = model;
  const file = new SourceFile(workspace.sourceFile('controllers', name), [type.name]);
  const record = `${one}: ${file.model(workspace, type)}`;
  const data = `{ ${one} }`;
  const param = `@${file.use('Param')}`;
  const included = includesOf(attributes);
  const fetched = (options = ''): string[] => [`@${file.use('ARFetch')}('id'${options}) ${record}`];
  const withRelations = included.length > 0 ? `, { with: ${quoteAll(included)} }` : '';
  const needsLoading = attributes.some(({ lazy, kind }) => lazy && kind !== 'reference');
  const toShow = `this.redirect(${name}, 'show', { id: ${one}.${key} })`;
  const saving = (action: string, options: string, form: string, done: string): string[] => [
    wrap(`  async ${action}(`, [`@${file.use('ARDataBind')}('${one}', { ${options} }) ${record}`], ') {'),
    `    if (!(await ${one}.trySave())) return this.render('${form}', ${data}, { status: 422 });`,
    `    this.flash.set('message', '${humanize(noun)} ${done}');`,
    `    return ${toShow};`,
    '  }',
    '',
  ];
  const showing = (action: string, parameters: string[]): string[] => [
    wrap(`  ${action}(`, parameters, ') {'),
    `    return ${data};`,
    '  }',
    '',
  ];
  const related = includesOf(listed).map(quote).join(', ');
  const query = `${type.name}.query()${isSearchable ? '.search(search)' : ''}${related && `.with(${related})`}`;

  return file.finish(
    '/** What a form may set. */',
    wrap('const allow = [', allowedPathsOf(model).map(quote), '];'),
    wrap('const sortable = [', sortPathsOf(model).map(quote), '] as const;'),
    '',
    `@${file.use('Resources')}()`,
    `export class ${name} extends ${file.use('Controller')} {`,
    '  async index(',
    isSearchable && `    ${param}('q', 'text', { default: '' }) search: string,`,
    `    ${param}('sort', 'enum', { values: sortable, default: '${naming}' }) sort: (typeof sortable)[number],`,
    `    ${param}('direction', 'enum', { values: ['asc', 'desc'], default: 'asc' }) direction: 'asc' | 'desc',`,
    `    ${param}('page', 'integer', { default: 1 }) page: number,`,
    '  ) {',
    `    const query = ${query};`,
    `    const ${many} = await query.orderBy(sort, direction).paginate({ page });`,
    `    return { ${many}, ${isSearchable ? 'search, ' : ''}sort, direction };`,
    '  }',
    '',
    showing('show', fetched(withRelations)),
    '  new() {',
    `    return { ${one}: ${type.name}.build() };`,
    '  }',
    '',
    saving('create', 'allow', 'new', 'created'),
    showing('edit', fetched(needsLoading ? withRelations : '')),
    saving(
      'update',
      `allow, autoLoad: 'always'${needsLoading ? `, with: ${quoteAll(included)}` : ''}`,
      'edit',
      'saved',
    ),
    `  @${file.use('Get')}(':id/delete')`,
    showing('confirmDelete', fetched()),
    wrap('  async destroy(', fetched(), ') {'),
    '    try {',
    `      await ${one}.delete();`,
    '    } catch (error) {',
    `      if (!(error instanceof ${file.use('ForeignKeyViolationError')})) throw error;`,
    `      this.flash.set('error', 'This ${noun} is still in use, so it cannot be deleted');`,
    `      return ${toShow};`,
    '    }',
    `    this.flash.set('message', '${humanize(noun)} deleted');`,
    `    return this.redirect(${name}, 'index');`,
    '  }',
    '}',
  );
}
