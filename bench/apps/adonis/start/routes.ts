import type { HttpContext } from '@adonisjs/core/http';
import router from '@adonisjs/core/services/router';
import server from '@adonisjs/core/services/server';
import type { NextFn } from '@adonisjs/core/types/http';
import { isCrossOrigin } from '../../shared/settings.js';
import { LinksController, LoginController, PagesController } from '../app/controllers.js';

server.errorHandler(() => import('../app/exception-handler.js'));
server.use([() => import('../app/standards.js')]);

// The starter kit runs these on every route. Here the public pages are spared them, as in the other contenders.
const middleware = router.named({
  body: () => import('@adonisjs/core/bodyparser_middleware'),
  session: () => import('@adonisjs/session/session_middleware'),
  shield: () => import('@adonisjs/shield/shield_middleware'),
  auth: () => import('@adonisjs/auth/initialize_auth_middleware'),
});

function noStore({ response }: HttpContext, next: NextFn) {
  response.header('cache-control', 'no-store');
  return next();
}

function sameOrigin({ request, response }: HttpContext, next: NextFn) {
  const { origin, host, 'sec-fetch-site': site } = request.headers();
  return isCrossOrigin({ origin, host, 'sec-fetch-site': site }) ? response.forbidden() : next();
}

async function requireLogin({ auth }: HttpContext, next: NextFn) {
  await auth.authenticateUsing(['web'], { loginRoute: '/login' });
  return next();
}

router.get('/json', [PagesController, 'json']).use(noStore);
router.get('/fortunes', [PagesController, 'fortunes']).use(noStore);

router
  .group(() => {
    router.get('/login', [LoginController, 'index']);
    router.post('/login', [LoginController, 'create']).use(sameOrigin);
    router.get('/links', [LinksController, 'index']).use(requireLogin);
    router
      .post('/links/:id', [LinksController, 'update'])
      .where('id', router.matchers.number())
      .use([sameOrigin, requireLogin]);
  })
  .use([middleware.body(), middleware.session(), middleware.shield(), middleware.auth()]);
