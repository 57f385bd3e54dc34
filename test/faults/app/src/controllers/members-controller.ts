import { ARDataBind, ARFetch, Controller, Get, Post, RateLimit, SkipCsrf } from 'railkeep';
import { Member } from '../models.js';

export class MembersController extends Controller {
  @Get(':id')
  edit(@ARFetch('id') member: Member) {
    return { member };
  }

  @Post('')
  @SkipCsrf()
  create(@ARDataBind('member', { allow: ['name'] }) member: Member) {
    return this.save(member);
  }

  @Post(':id')
  @SkipCsrf()
  update(@ARDataBind('member', { allow: ['name'], autoLoad: 'always' }) member: Member) {
    return this.save(member);
  }

  @Post('/visits')
  @RateLimit({ limit: 5, perSeconds: 3600 })
  visit() {
    this.session.set('visits', Number(this.session.get('visits') ?? 0) + 1);
    return this.json(this.session.get('visits'));
  }

  private async save(member: Member) {
    if (!(await member.trySave())) return this.render('edit', { member }, { status: 422 });
    return this.redirect(`/members/${member.id}`);
  }
}
