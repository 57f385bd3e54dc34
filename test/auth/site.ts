import {
  ActiveRecord,
  Auth,
  Controller,
  CurrentUser,
  Filter,
  Get,
  Model,
  Param,
  PerRequest,
  Post,
  PrimaryKey,
  Property,
  RequireLogin,
  RequireRole,
  SkipFilter,
} from 'railkeep';

@ActiveRecord()
export class User extends Model {
  @PrimaryKey() id!: number;
  @Property('string') name!: string;
  @Property('string', { nullable: true }) role: string | null = null;
}

@PerRequest()
export class SessionsController extends Controller {
  constructor(private readonly auth: Auth<User>) {
    super();
  }

  @Post('/login')
  async login(@Param('name') name: string) {
    this.auth.login((await User.findOne({ name }))!);
    return this.redirect(this.auth.returnPath('/home'));
  }

  @Post('/logout')
  logout() {
    this.auth.logout();
    return this.redirect('/home');
  }

  @Post('/logout-everywhere')
  async everywhere(@CurrentUser() user: User, @Param('fail', 'boolean', { default: false }) fail: boolean) {
    await this.auth.logoutEverywhere(user);
    if (fail) throw new Error('Changed my mind');
    return this.empty();
  }

  @Get('/who')
  who(@CurrentUser({ required: false }) user: User | null) {
    return this.text(user?.name ?? 'nobody');
  }
}

@Filter(RequireLogin)
export class NotesController extends Controller {
  @Get()
  @Post('')
  index(@CurrentUser() user: User) {
    return { owner: user.name };
  }

  @Get()
  @SkipFilter(RequireLogin)
  open() {}

  @Get()
  @RequireRole('admin', 'editor')
  review() {
    return this.text('reviewing');
  }
}

export const SITE = {
  classes: [User, SessionsController, NotesController],
  files: {
    'views/notes/index.eta': '<%= it.owner %> as <%= currentUser.name %>',
    'views/notes/open.eta': '<%= currentUser?.name ?? "guest" %> <%= hasRole("admin") %>',
    'rescues/not-found.eta': 'Not here, <%= currentUser?.name ?? "guest" %>',
  },
};
