import type { AbstractClass } from '../support/types.js';

/** A class that the application exports, and where from. */
export interface DiscoveredClass {
  readonly type: AbstractClass;
  /**
   * The source file, from the application's root and with forward slashes, such as `src/helpers/dates.ts` or
   * `components/menu-bar.ts`: never the path under the build folder. Its extension is ignored.
   */
  readonly file: string;
}
