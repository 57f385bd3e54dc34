import { Inject, Installer, Logger, PerRequest, Singleton, Transient, type ServiceRegistry } from 'railkeep';
import { describe, expect, it, vi } from 'vitest';
import { buildContainer } from '../../src/container/build-container.js';
import { recordingLogger } from '../support/web.js';

const build = (classes, options = {}) =>
  buildContainer({ logger: recordingLogger().logger, classes, ...options });

function installerOf(install: (services: ServiceRegistry) => void) {
  return class TestInstaller extends Installer {
    install = install;
  };
}

const failure = (code: string, text: string) => ({ code, message: expect.stringContaining(text) });

@Singleton()
class Clock {}

@PerRequest()
class Basket {}

@Transient()
class Stopwatch {}

describe('lifetimes', () => {
  it('shares a singleton between scopes, a per-request service within one, and a transient never', async () => {
    const container = await build([Clock, Basket, Stopwatch]);
    const [a, b] = [container.createScope(), container.createScope()];
    expect(a.resolve(Clock)).toBe(b.resolve(Clock));
    expect(a.resolve(Basket)).toBe(a.resolve(Basket));
    expect(a.resolve(Basket)).not.toBe(b.resolve(Basket));
    expect(a.resolve(Stopwatch)).not.toBe(a.resolve(Stopwatch));
  });

  it('keeps two applications in one process apart', async () => {
    const [first, second] = [await build([Clock]), await build([Clock])];
    expect(first.resolve(Clock)).not.toBe(second.resolve(Clock));
  });

  it('injects by parameter type, also services that were not discovered, and the logger', async () => {
    @PerRequest()
    class Checkout {
      constructor(
        readonly basket: Basket,
        readonly log: Logger,
        readonly limit = 5,
      ) {}
    }
    const { logger } = recordingLogger();
    const scope = (await build([Checkout], { logger })).createScope();
    const checkout = scope.resolve(Checkout);
    expect(checkout.basket).toBe(scope.resolve(Basket));
    expect(checkout.log).toBe(logger);
    expect(checkout.limit).toBe(5);
  });

  it('uses the inherited constructor of a subclass that has none', async () => {
    @PerRequest()
    class Base {
      constructor(readonly clock: Clock) {}
    }
    @PerRequest()
    class Derived extends Base {
      extra = 1;
    }
    expect((await build([Derived])).createScope().resolve(Derived).clock).toBeInstanceOf(Clock);
  });

  it('passes nothing to a subclass whose own constructor takes nothing', async () => {
    class Named {
      constructor(readonly name: string) {}
    }
    @Singleton()
    class Fixed extends Named {
      constructor() {
        super('fixed');
      }
    }
    expect((await build([Fixed])).resolve(Fixed).name).toBe('fixed');
  });

  it('lets the error of a dependency’s constructor through as it is', async () => {
    const error = new RangeError('no');
    @PerRequest()
    class Failing {
      constructor() {
        throw error;
      }
    }
    @PerRequest()
    class Outer {
      constructor(readonly failing: Failing) {}
    }
    const scope = (await build([Outer])).createScope();
    expect(() => scope.resolve(Outer)).toThrow(error);
  });

  it('refuses a per-request service outside a request, and after one', async () => {
    const container = await build([Basket]);
    expect(() => container.resolve(Basket)).toThrow('outside any');
    const scope = container.createScope();
    await scope.dispose();
    expect(() => scope.resolve(Basket)).toThrow('after its request ended');
  });

  it('makes a scope without looking at any registration', async () => {
    const container = await build([Clock, Basket, Stopwatch]);
    const entries = vi.spyOn(Map.prototype, 'entries');
    container.createScope();
    const walked = entries.mock.contexts.map((map: any) => map.size);
    entries.mockRestore();
    expect(walked).toEqual([]);
  });
});

describe('installers', () => {
  abstract class Mailer {
    abstract send(): string;
  }

  it('registers values, classes and factories under classes, strings and symbols', async () => {
    const greeting = Symbol('greeting');
    @Transient()
    class SmtpMailer extends Mailer {
      constructor(
        @Inject(greeting) readonly text: string,
        @Inject('nothing') readonly nothing: null,
      ) {
        super();
      }
      send = () => `${this.text} ${this.nothing}`;
    }
    const installer = installerOf((services) => {
      services.register(Mailer, { useClass: SmtpMailer });
      services.register('host', { useValue: 'mail' });
      services.register('nothing', { useValue: null });
      services.register(greeting, { useFactory: (host: string) => `Hello ${host}`, inject: ['host'] });
    });
    expect((await build([installer])).createScope().resolve(Mailer).send()).toBe('Hello mail null');
  });

  it('gives the same singleton under its own class and under another token', async () => {
    const container = await build([
      installerOf((services) => services.register('clock', { useClass: Clock })),
    ]);
    expect(container.resolve('clock')).toBe(container.resolve(Clock));
  });

  it('lets the application replace a registration', async () => {
    const installer = installerOf((services) => services.register('host', { useValue: 'real' }));
    const install = (services) => services.register('host', { useValue: 'fake' });
    expect((await build([installer], { install })).resolve('host')).toBe('fake');
  });

  it.each([
    ['no provider', {}, 'give { useValue }'],
    ['an unknown lifetime', { useClass: Clock, lifetime: 'scoped' }, 'not "scoped"'],
    ['a factory parameter with no token', { useFactory: (a) => a }, '`inject`'],
  ])('refuses a registration with %s', async (_, provider: any, text) => {
    const installer = installerOf((services) => services.register('x', provider));
    await expect(build([installer])).rejects.toMatchObject(failure('E_SERVICE_REGISTRATION', text));
  });

  it('refuses two registrations of one token', async () => {
    const installers = [1, 2].map((value) =>
      installerOf((services) => services.register('x', { useValue: value })),
    );
    await expect(build(installers)).rejects.toThrow('"x" is registered twice');
  });
});

describe('the boot check', () => {
  it('names the path to a missing service', async () => {
    class Gateway {}
    @PerRequest()
    class Payments {
      constructor(readonly gateway: Gateway) {}
    }
    @PerRequest()
    class Shop {
      constructor(readonly payments: Payments) {}
    }
    await expect(build([Shop])).rejects.toMatchObject(
      failure('E_MISSING_SERVICE', 'Shop -> Payments -> Gateway'),
    );
  });

  it('names a cycle', async () => {
    const installer = installerOf((services) => {
      services.register('a', { useFactory: (b) => b, inject: ['b'] });
      services.register('b', { useFactory: (a) => a, inject: ['a'] });
    });
    await expect(build([installer])).rejects.toMatchObject(failure('E_SERVICE_CYCLE', '"a" -> "b" -> "a"'));
  });

  it('refuses a singleton that would hold a per-request service, even through a transient', async () => {
    @Transient()
    class Pricing {
      constructor(readonly basket: Basket) {}
    }
    @Singleton()
    class Catalogue {
      constructor(readonly pricing: Pricing) {}
    }
    await expect(build([Pricing, Catalogue])).rejects.toMatchObject(
      failure('E_SERVICE_LIFETIME', 'Catalogue -> Pricing -> Basket'),
    );
  });

  it('says that an interface needs a token', async () => {
    interface Store {
      size: number;
    }
    @Singleton()
    class Cache {
      constructor(readonly store: Store) {}
    }
    await expect(build([Cache])).rejects.toMatchObject(
      failure('E_MISSING_METADATA', 'Parameter 1 of the constructor of Cache'),
    );
  });

  describe('with a compiler that records no types', () => {
    function compiledByEsbuild() {
      class Report {
        constructor(readonly clock: Clock) {}
      }
      Singleton()(Report);
      return Report;
    }

    it('explains the missing metadata', async () => {
      await expect(build([compiledByEsbuild()])).rejects.toMatchObject(
        failure('E_MISSING_METADATA', 'emitDecoratorMetadata'),
      );
    });

    it('still injects by explicit token', async () => {
      const Report = compiledByEsbuild();
      Inject(Clock)(Report, undefined, 0);
      expect((await build([Report])).resolve(Report).clock).toBeInstanceOf(Clock);
    });
  });
});

describe('disposal', () => {
  async function start() {
    const disposed: string[] = [];
    @Singleton()
    class Pool {
      dispose = () => disposed.push('pool');
    }
    @Transient()
    class Cursor {
      [Symbol.dispose] = () => disposed.push('cursor');
    }
    @PerRequest()
    class Importer {
      constructor(
        readonly pool: Pool,
        readonly cursor: Cursor,
      ) {}
      async [Symbol.asyncDispose]() {
        await Promise.resolve();
        disposed.push('importer');
        throw new Error('Could not close');
      }
    }
    const { logger, logs } = recordingLogger();
    return { disposed, logs, Cursor, Importer, container: await build([Importer], { logger }) };
  }

  it('disposes what a request made, newest first and past a failure, and singletons only at shutdown', async () => {
    const { container, disposed, logs, Importer } = await start();
    const scope = container.createScope();
    scope.resolve(Importer);
    await scope.dispose();
    expect(disposed).toEqual(['importer', 'cursor']);
    expect(logs).toMatchObject([{ err: { message: 'Could not close' } }]);
    await container.dispose();
    await container.dispose();
    expect(disposed).toEqual(['importer', 'cursor', 'pool']);
  });

  it('does not keep the transients that the root hands out', async () => {
    const { container, disposed, Cursor } = await start();
    container.resolve(Cursor);
    await container.dispose();
    expect(disposed).toEqual(['pool']);
  });

  it('disposes the singletons that were built when a later one fails at boot', async () => {
    const dispose = vi.fn();
    const installer = installerOf((services) => {
      services.register('good', { useFactory: () => ({ dispose }), lifetime: 'singleton' });
      services.register('bad', { useFactory: () => JSON.parse('{'), lifetime: 'singleton' });
    });
    await expect(build([installer])).rejects.toThrow(SyntaxError);
    expect(dispose).toHaveBeenCalledOnce();
  });
});
