import { type ActionFilter, Controller, type Mailer, Model, type Ref } from 'railkeep';
import { defineFactory, useTestApp } from 'railkeep/testing';
import { User } from './common.js';

export declare class Post extends Model {
  id: number;
  title: string;
  published: boolean;
  votes: number;
  author: Ref<User>;
}

export declare class PostsController extends Controller {
  constructor(mailer: Mailer);
  destroy(post: Post): Promise<void>;
}

export declare class RequireAdmin implements ActionFilter {
  perform(): boolean;
}

export declare class Publisher {
  publish(id: number): Promise<void>;
}

export declare const post: Post;
export const app = useTestApp();
export const userFactory = defineFactory(User, (n) => ({ username: `user${n}` }));
