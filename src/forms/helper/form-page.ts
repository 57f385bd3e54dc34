import type { RequestContext } from '../../http/request-context.js';
import { hiddenField } from '../../support/hidden-field.js';
import { getOrCreate } from '../../support/objects.js';
import type { Wizard } from '../wizard/wizard.js';
import { type FormTheme, type Theme, themeWith } from './theme.js';

/** One form, from `open` to `close`. */
export interface OpenForm {
  readonly page: FormPage;
  readonly number: number;
  readonly theme: Theme;
  readonly isGet: boolean;
  /** Also true of a form that was written by hand, of which nothing is known. */
  readonly takesFiles: boolean;
  readonly wizard: Wizard | undefined;
  /** The paths of the records whose key and version it has been given. */
  readonly identified: Set<string>;
}

type FormTraits = Partial<Pick<OpenForm, 'isGet' | 'takesFiles' | 'wizard'>> & { readonly theme?: FormTheme };

const pages = hiddenField<FormPage>();

/** What the form helpers of a view, its partials and its layout share. */
export class FormPage {
  readonly context: RequestContext;
  /** The objects whose errors a summary has shown. */
  readonly summarised = new Set<object>();
  /** The records that are offered as choices, by the query that finds them. */
  readonly choices = new Map<string, Promise<object[]>>();
  form: OpenForm;
  #forms = 0;
  readonly #idUsers = new Map<string, number>();

  static of(context: RequestContext): FormPage {
    return getOrCreate(pages, context, () => new FormPage(context));
  }

  private constructor(context: RequestContext) {
    this.context = context;
    this.form = this.begin();
  }

  begin({ isGet = false, takesFiles = true, theme, wizard }: FormTraits = {}): OpenForm {
    const number = this.#forms++;
    return (this.form = {
      page: this,
      number,
      theme: themeWith(theme),
      isGet,
      takesFiles,
      wizard,
      identified: new Set(),
    });
  }

  /** `order.lines[0].price` gives `order_lines_0_price`, numbered if an earlier form has that. */
  idOf(name: string, { number }: OpenForm): string {
    const id = plainId(name);
    return getOrCreate(this.#idUsers, id, () => number) === number ? id : `${id}-${number}`;
  }

  /** Like `idOf`, for a link that may come before the form, and so must not take the id. */
  linkTo(name: string, { number }: OpenForm): string {
    const id = plainId(name);
    return (this.#idUsers.get(id) ?? number) === number ? `#${id}` : `#${id}-${number}`;
  }
}

const plainId = (name: string): string => name.replace(/\]$/, '').replace(/[.[\]\s]+/g, '_');
