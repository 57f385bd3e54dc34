import {
  Body,
  Controller,
  DefaultValuePipe,
  Get,
  NotFoundException,
  Param,
  ParseIntPipe,
  Post,
  Query,
  Redirect,
  Render,
  Req,
  Res,
  UseGuards,
  ValidationPipe,
} from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import { IsString, Matches, MaxLength } from 'class-validator';
import type { FastifyReply } from 'fastify';
import { Repository } from 'typeorm';
import { Link } from './entities.js';
import { LoginGuard, type UserRequest } from './login.js';

class UpdateLink {
  @Matches(/\S/) @MaxLength(200) title!: string;
  @Matches(/^https?:\/\/\S+$/) @MaxLength(255) url!: string;
  @IsString() notes!: string;
}

@Controller('links')
@UseGuards(LoginGuard)
export class LinksController {
  constructor(@InjectRepository(Link) private readonly links: Repository<Link>) {}

  @Get()
  @Render('links')
  async index(
    @Req() { session, user }: UserRequest,
    @Res({ passthrough: true }) reply: FastifyReply,
    @Query('limit', new DefaultValuePipe(50), ParseIntPipe) take: number,
  ) {
    const links = await this.links.find({
      relations: { owner: true, tags: true },
      order: { id: 'ASC' },
      take,
    });
    // Ordering by a joined collection would make `take` count its rows.
    for (const link of links) link.tags.sort((a, b) => a.id - b.id);
    const message = session.get('message');
    if (message) session.set('message', undefined);
    return { links, user, message, csrfToken: reply.generateCsrf() };
  }

  @Post(':id')
  @Redirect('/links', 303)
  async update(
    @Req() { session, user }: UserRequest,
    @Param('id', ParseIntPipe) id: number,
    @Body(new ValidationPipe({ whitelist: true, errorHttpStatusCode: 422 })) values: UpdateLink,
  ) {
    const link = await this.links.findOneBy({ id, ownerId: user.id });
    if (!link) throw new NotFoundException();
    // save() would read the row a second time.
    await this.links.manager.transaction((manager) => manager.update(Link, link.id, values));
    session.set('message', 'Link saved');
  }
}
