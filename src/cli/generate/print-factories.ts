import type { Field } from '../../record/mapping/mapping.js';
import { mappingOf } from '../../record/mapping/registry.js';
import { wrap } from '../../scaffold/print-code.js';
import { camelCase, kebabCase } from '../../support/naming.js';
import type { AbstractClass } from '../../support/types.js';
import { sampleOf } from './samples.js';
import { SourceFile } from './source-file.js';
import type { Workspace } from './workspace.js';
import type { Files } from './write-changes.js';

const factoryFile = ({ name }: AbstractClass): string => `test/factories/${kebabCase(name)}.ts`;
const factoryName = ({ name }: AbstractClass): string => `${camelCase(name)}Factory`;

/** Imports a model's factory, and gives its name. */
export function useFactory(file: SourceFile, type: AbstractClass): string {
  file.import(factoryFile(type), factoryName(type));
  return factoryName(type);
}

/** The factories that are missing, of a model and of those that it cannot do without. */
export function printFactories(workspace: Workspace, root: AbstractClass): Files {
  const files: Files = {};
  const needed = new Set([root]);
  for (const type of needed) {
    const isNew = !workspace.models.includes(type);
    if (!isNew && workspace.has(factoryFile(type))) continue;
    const file = new SourceFile(factoryFile(type));
    const entriesOf = (fields: Iterable<Field>): string[] =>
      [...fields].flatMap((field) => {
        const value = valueOf(field);
        return value === undefined ? [] : [`${field.name}: ${value}`];
      });
    const valueOf = (field: Field): string | undefined => {
      if (field.kind === 'embedded' && !field.nullable)
        return `{ ${entriesOf(field.fields.values()).join(', ')} }`;
      if (field.kind === 'reference' && !field.options.nullable) {
        const target = [...field.targets.values()][0]!;
        needed.add(target);
        return target === type ? undefined : `${useFactory(file, target)}.build()`;
      }
      if (field.kind !== 'value') return undefined;
      const { nullable, generated, role, insertable } = field.column;
      return nullable || generated || role || !insertable ? undefined : sampleOf(field.column)?.made;
    };

    const entries = entriesOf(mappingOf(type).fields.values());
    const counter = entries.some((entry) => /: .*\bn\b/.test(entry)) ? 'n' : '';
    const open = `export const ${factoryName(type)} = defineFactory(${file.model(workspace, type)}, (${counter}) => ({`;
    file.import('railkeep/testing', 'defineFactory');
    Object.assign(files, file.finish(wrap(open, entries, '}));')));
  }
  return files;
}
