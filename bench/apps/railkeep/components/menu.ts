import { Auth, Transient, ViewComponent } from 'railkeep';
import type { User } from '../src/models.js';

@Transient()
export class Menu extends ViewComponent {
  constructor(private readonly auth: Auth<User>) {
    super();
  }

  async data() {
    return { user: await this.auth.user() };
  }
}
