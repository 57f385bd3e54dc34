import type { HttpContext } from '@adonisjs/core/http';
import db from '@adonisjs/lucid/services/db';
import vine from '@vinejs/vine';
import { Fortune, Link, User } from './models.js';

export class PagesController {
  json() {
    return { message: 'Hello, World!' };
  }

  async fortunes({ view }: HttpContext) {
    const fortunes: { id: number; message: string }[] = await Fortune.query();
    fortunes.push({ id: 0, message: 'Added at request time.' });
    fortunes.sort((a, b) => (a.message < b.message ? -1 : 1));
    return view.render('fortunes', { fortunes });
  }
}

export class LoginController {
  index({ view }: HttpContext) {
    return view.render('login');
  }

  async create({ auth, request, response }: HttpContext) {
    await auth.use('web').login(await User.findByOrFail('username', request.input('username')));
    response.redirect().status(303).toPath('/links');
  }
}

const linkValidator = vine.create({
  title: vine.string().regex(/\S/).maxLength(200),
  url: vine
    .string()
    .regex(/^https?:\/\/\S+$/)
    .maxLength(255),
  notes: vine.string(),
});

export class LinksController {
  async index({ request, view }: HttpContext) {
    const links = await Link.query()
      .preload('owner')
      .preload('tags', (tags) => void tags.orderBy('id'))
      .orderBy('id')
      .limit(Number(request.input('limit', 50)));
    return view.render('links', { links });
  }

  async update({ auth, params, request, response, session }: HttpContext) {
    const link = await Link.query().where({ id: params.id, ownerId: auth.getUserOrFail().id }).firstOrFail();
    link.merge(await request.validateUsing(linkValidator));
    await db.transaction((transaction) => link.useTransaction(transaction).save());
    session.flash('message', 'Link saved');
    response.redirect().status(303).toPath('/links');
  }
}
