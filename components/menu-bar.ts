import { Auth, Transient, ViewComponent } from 'railkeep';
import type { User } from '../demo/models/user.js';

@Transient()
export class MenuBar extends ViewComponent {
  constructor(private readonly auth: Auth<User>) {
    super();
  }

  async data() {
    return { user: await this.auth.user() };
  }
}
