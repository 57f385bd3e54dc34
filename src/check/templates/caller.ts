import type { ActionTarget } from '../../http/routing/route.js';
import type { Place } from '../finding.js';
import type { ParsedTemplate } from './parsed-template.js';
import type { Run } from './verdicts.js';

/** What renders a template. */
export interface Caller {
  /** Such as `PostsController.show`. Undefined where a template is checked by itself. */
  readonly label: string | undefined;
  readonly place: Place;
  /** Whether the data may have more names than its type shows. */
  readonly isOpen?: boolean;
  /** Whether the data's type is of no use. */
  readonly isUnknown?: boolean;
  readonly isConditional?: boolean;
  readonly origin?: Run['origin'];
  readonly helpers?: ActionTarget['helpers'];
  /** The templates that include it. */
  readonly above?: readonly ParsedTemplate[];
}
