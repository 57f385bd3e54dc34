import {
  Body,
  type CanActivate,
  Controller,
  type ExecutionContext,
  Get,
  Injectable,
  NotFoundException,
  Post,
  Redirect,
  Render,
  Req,
  Res,
  UnauthorizedException,
} from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Repository } from 'typeorm';
import { User } from './entities.js';

declare module '@fastify/secure-session' {
  interface SessionData {
    userId: number;
    message: string | undefined;
  }
}

export type UserRequest = FastifyRequest & { user: User };

@Injectable()
export class LoginGuard implements CanActivate {
  constructor(@InjectRepository(User) private readonly users: Repository<User>) {}

  async canActivate(context: ExecutionContext) {
    const request = context.switchToHttp().getRequest<UserRequest>();
    const id = request.session.get('userId');
    const user = id && (await this.users.findOneBy({ id }));
    if (!user) throw new UnauthorizedException();
    request.user = user;
    return true;
  }
}

@Controller('login')
export class LoginController {
  constructor(@InjectRepository(User) private readonly users: Repository<User>) {}

  @Get()
  @Render('login')
  index(@Res({ passthrough: true }) reply: FastifyReply) {
    return { csrfToken: reply.generateCsrf() };
  }

  @Post()
  @Redirect('/links', 303)
  async create(@Req() request: FastifyRequest, @Body('username') username: string) {
    const user = await this.users.findOneBy({ username });
    if (!user) throw new NotFoundException();
    request.session.set('userId', user.id);
  }
}
