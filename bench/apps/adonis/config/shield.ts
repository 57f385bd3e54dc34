import { defineConfig } from '@adonisjs/shield';

// Every contender sends the same headers, which the Standards middleware sets.
export default defineConfig({
  csrf: { enabled: true, methods: ['POST', 'PUT', 'PATCH', 'DELETE'] },
  csp: { enabled: false },
  xFrame: { enabled: false },
  hsts: { enabled: false },
  contentTypeSniffing: { enabled: false },
});
