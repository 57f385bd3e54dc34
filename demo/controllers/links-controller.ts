import {
  ARDataBind,
  ARFetch,
  Controller,
  CurrentUser,
  Delete,
  Filter,
  Get,
  Param,
  Patch,
  Post,
  type Query,
  type RequestContext,
  RequireLogin,
} from 'railkeep';
import { Link } from '../models/link.js';
import { User } from '../models/user.js';

const allow = ['title', 'url', 'description', 'tagList'];

/** Another user's link is a 404, exactly as one that does not exist. */
const mine = (links: Query<Link>, context: RequestContext) =>
  links.where({ owner: context.session.get('userId') });

@Filter(RequireLogin)
export class LinksController extends Controller {
  @Get()
  async index(
    @Param('q', 'text', { default: '' }) search: string,
    @Param('page', 'integer', { default: 1 }) page: number,
  ) {
    const found = mine(Link.query(), this.context).search(search);
    const links = await found.with('tags').orderBy('createdAt', 'desc').paginate({ page, perPage: 10 });
    return { links, search };
  }

  @Get()
  new() {
    return { link: Link.build() };
  }

  @Post('')
  async create(@ARDataBind('link', { allow }) link: Link, @CurrentUser() user: User) {
    link.owner.set(user);
    if (!(await link.trySave())) return this.render('new', { link }, { status: 422 });
    this.flash.set('message', 'Link added');
    return this.redirect(LinksController, 'show', { id: link.id });
  }

  @Get(':id')
  show(@ARFetch('id', { scope: mine, with: ['tags'] }) link: Link) {
    return { link };
  }

  @Get(':id/edit')
  async edit(@ARFetch('id', { scope: mine }) link: Link) {
    link.tagList = (await link.tags).map((tag) => tag.name).join(', ');
    return { link };
  }

  @Patch(':id')
  async update(@ARDataBind('link', { allow, autoLoad: 'always', scope: mine }) link: Link) {
    if (!(await link.trySave())) return this.render('edit', { link }, { status: 422 });
    this.flash.set('message', 'Link saved');
    return this.redirect(LinksController, 'show', { id: link.id });
  }

  @Delete(':id')
  async destroy(@ARFetch('id', { scope: mine }) link: Link) {
    await link.delete();
    this.flash.set('message', 'Link deleted');
    return this.redirect(LinksController, 'index');
  }
}
