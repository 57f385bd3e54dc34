// What the manual's samples take for granted. A file beside this one, named for a page, adds to it for that page.
import {
  type ActionFilter,
  type Collection,
  Controller,
  type ControllerDecorator,
  type FilterContext,
  type Mailer,
  type MigrationDatabase,
  Model,
  type Query,
  type Ref,
  type RequestContext,
  type SignedTokens,
} from 'railkeep';

export { AsyncLocalStorage } from 'node:async_hooks';
export { randomUUID } from 'node:crypto';
export { channel, subscribe } from 'node:diagnostics_channel';
export { on } from 'node:events';
export { join } from 'node:path';
export { expect, test } from 'vitest';
export { z } from 'zod';

/** The class around a sample of members that are not actions. */
export declare class FragmentHost extends Model {
  adults: number;
  children: number;
  ships: boolean;
}

export declare class User extends Model {
  id: number;
  name: string;
  username: string;
  email: string;
  passwordHash: string;
  links: Collection<Link>;
}

export declare class Link extends Model {
  id: number;
  title: string;
  url: string;
  status: 'draft' | 'public';
  votes: number;
  version: number;
  createdAt: Date;
  updatedAt: Date;
  owner: Ref<User>;
  tags: Collection<Tag>;
}

export declare class Tag extends Model {
  id: number;
  name: string;
}

export declare class Order extends Model {
  id: number;
  email: string;
  owner: Ref<User>;
}

export declare class Product extends Model {
  id: number;
  inStock: boolean;
}

export declare class Person extends Model {
  id: number;
  followers: Collection<Person>;
}

export declare class Tenant extends Model {
  host: string;
  databaseUrl: string;
}

export declare class Login {
  username: string;
  password: string;
}

export declare class OrderPlaced {
  constructor(orderId: number);
  orderId: number;
}

export declare class StockError extends Error {
  product: string;
}

export declare class LinksController extends Controller {
  index(): void;
}

export declare class Audit implements ActionFilter<{ topic: string }> {
  perform(context: FilterContext<{ topic: string }>): void;
}

export declare class Timing implements ActionFilter {
  perform(): void;
}

export declare class AuditTrail {
  add(topic: string, action: string, status?: number): Promise<void>;
}

export declare class Library {
  recent(owner: User, limit: number): Promise<Link[]>;
}

export declare class Importer {
  importFile(path: string): Promise<number>;
}

export declare const user: User, link: Link, tag: Tag, a: Tag, b: Tag, order: Order, id: number;
export declare const query: Query<Link>, db: MigrationDatabase, tokens: SignedTokens, mailer: Mailer;
export declare const stock: Model & { count: number };
export declare function Audited(topic: string): ControllerDecorator;
export declare function onlyMe<T extends object>(query: Query<T>, context: RequestContext): Query<T>;
export declare function sendReceipt(order: Order | number): Promise<void>;
export declare function transfer(): Promise<void>;
