import { parse } from 'parse5';

export type Pairs = [name: string, value: string][];

/** An element of a page, with what a test asks of one. */
export interface Element {
  tag: string;
  attributes: Record<string, string | undefined>;
  text: string;
  children: Element[];
}

const textOf = (node: any): string => node.value ?? (node.childNodes ?? []).map(textOf).join('');

/** Every element outside a `template`, in the order of the page. */
export function elementsOf(page: string | object): Element[] {
  const node: any = typeof page === 'string' ? parse(page) : page;
  return (node.childNodes ?? []).flatMap((child: any) => {
    if (child.tagName === undefined) return [];
    const attributes = Object.fromEntries(child.attrs.map(({ name, value }: any) => [name, value]));
    const children = elementsOf(child);
    return [{ tag: child.tagName, attributes, text: textOf(child), children }, ...children];
  });
}

export const controlsOf = (page: string, name: string) =>
  elementsOf(page).filter(({ attributes }) => attributes.name === name);

export const controlOf = (page: string, name: string) => controlsOf(page, name)[0]!;

/** The text of each element that has a class. */
export const textsOf = (page: string, className: string) =>
  elementsOf(page)
    .filter(({ attributes }) => attributes.class?.split(' ').includes(className))
    .map(({ text }) => text);

function valuesOf({ tag, attributes, text, children }: Element): string[] {
  if (tag === 'textarea') return [text];
  if (tag === 'select') {
    const selected = children.filter((option) => 'selected' in option.attributes);
    const posted = selected.length > 0 || 'multiple' in attributes ? selected : children.slice(0, 1);
    return posted.map((option) => option.attributes.value!);
  }
  const { type, value = '' } = attributes;
  if (tag !== 'input') return [];
  if (type === 'checkbox' || type === 'radio') return 'checked' in attributes ? [value] : [];
  return [type === 'hidden' ? value : value.replace(/[\r\n]/g, '')];
}

/** What a browser posts for a page's form, with `changes` in place of the values of the same name. */
export function postedBy(page: string, changes: Record<string, string | string[]> = {}): string {
  const shown = elementsOf(page)
    .filter(({ attributes }) => attributes.name !== undefined && !('disabled' in attributes))
    .flatMap((control) => valuesOf(control).map((value): Pairs[0] => [control.attributes.name!, value]));
  const waiting = new Map(Object.entries(changes));
  const changed = (name: string): Pairs => {
    const values = [waiting.get(name) ?? []].flat();
    waiting.delete(name);
    return values.map((value) => [name, value]);
  };
  const pairs = shown.flatMap((pair) => (pair[0] in changes ? changed(pair[0]) : [pair]));
  pairs.push(...[...waiting.keys()].flatMap(changed));
  return new URLSearchParams(
    pairs.map(([name, value]): Pairs[0] => [name, value.replace(/\r\n?|\n/g, '\r\n')]),
  ).toString();
}
