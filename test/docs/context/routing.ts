import { Controller, Installer, Model, type RailkeepPackage, ViewComponent } from 'railkeep';

export declare class Post extends Model {}
export declare class PostsController extends Controller {}

export declare class LatestPosts extends ViewComponent {
  data(): Record<string, unknown>;
}

export declare class BlogInstaller extends Installer {
  install(): void;
}

export declare class ExcerptHelper {
  of(text: string): string;
}

export declare const blog: RailkeepPackage;
