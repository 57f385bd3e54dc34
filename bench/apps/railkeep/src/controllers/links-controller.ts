import {
  ARDataBind,
  Controller,
  Filter,
  Get,
  Param,
  Post,
  type Query,
  type RequestContext,
  RequireLogin,
} from 'railkeep';
import { Link } from '../models.js';

const owned = (query: Query<Link>, { session }: RequestContext) =>
  query.where({ owner: session.get('userId') as number });

@Filter(RequireLogin)
export class LinksController extends Controller {
  @Get()
  async index(@Param('limit', 'integer', { default: 50 }) limit: number) {
    return { links: await Link.query().with('owner', 'tags').orderBy('id').limit(limit).all() };
  }

  @Post(':id')
  async update(
    @ARDataBind('link', { allow: ['title', 'url', 'notes'], autoLoad: 'always', scope: owned }) link: Link,
  ) {
    await link.save();
    this.flash.set('message', 'Link saved');
    return this.redirect('/links');
  }
}
