import {
  allOf,
  Controller,
  Get,
  Inject,
  Installer,
  Logger,
  PerRequest,
  RequestContext,
  Singleton,
  Transient,
  type ServiceRegistry,
} from 'railkeep';
import { singleton } from 'tsyringe';
import { describe, expect, it } from 'vitest';
import { startApp } from '../support/web.js';

/** A controller that answers with what `read` makes of the service for `token`. */
function asking(token: any, read: (service: any) => unknown = (service) => service) {
  class AskController extends Controller {
    @Inject(token) private readonly service: unknown;

    @Get()
    index() {
      return this.json(read(this.service));
    }
  }
  return AskController;
}

describe('a class with no decorator', () => {
  class Accounts {
    #calls = 0;
    count() {
      return ++this.#calls;
    }
  }

  it('is a per-request service if the application exports it', async () => {
    const { visitor } = await startApp({
      classes: [Accounts, asking(Accounts, (it) => [it.count(), it.count()])],
    });
    expect([await visitor.read('/ask'), await visitor.read('/ask')]).toEqual(['[1,2]', '[1,2]']);
  });

  it('fails at boot, naming the decorator, if its constructor has parameters', async () => {
    class Needy {
      constructor(readonly log: Logger) {}
      run() {}
    }
    await expect(startApp({ classes: [Needy, asking(Needy)] })).rejects.toThrow(
      'write @PerRequest() above "class Needy"',
    );
  });

  abstract class Clock {
    abstract now(): number;
  }
  abstract class Store {
    describe() {}
  }
  class DiskStore extends Store {}
  @singleton()
  class Foreign {
    run() {}
  }

  it.each([
    ['has no methods', Clock, [Clock]],
    ['is a base class', Store, [Store, DiskStore]],
    ['is not the application’s', Accounts, []],
    ['has tsyringe’s own lifetime', Foreign, [Foreign]],
  ])('is not guessed at if it %s', async (_, type, classes) => {
    await expect(startApp({ classes: [...classes, asking(type)] })).rejects.toThrow(
      `Write @PerRequest(), @Singleton() or @Transient() above "class ${type.name}"`,
    );
  });
});

describe('property injection', () => {
  it('fills inherited and own properties, by type or token, beside the constructor', async () => {
    abstract class Base extends Controller {
      @Inject() protected readonly current!: RequestContext;
    }
    @PerRequest()
    class PagesController extends Base {
      @Inject('greeting') private readonly greeting!: string;

      constructor(
        private readonly log: Logger,
        private readonly mark = '!',
      ) {
        super();
      }

      @Get()
      index() {
        return this.text(`${this.greeting} ${this.current.request.url} ${typeof this.log.info}${this.mark}`);
      }
    }
    const install = (services: ServiceRegistry) => services.register('greeting', { useValue: 'Hello' });
    expect(await (await startApp({ classes: [PagesController], install })).visitor.read('/pages')).toBe(
      'Hello /pages function!',
    );
  });

  it('is checked at boot', async () => {
    @Singleton()
    class Keeper {
      @Inject() context!: RequestContext;
    }
    @Singleton()
    class Vague {
      @Inject() name!: string;
    }
    await expect(startApp({ classes: [Keeper] })).rejects.toThrow('Keeper -> RequestContext');
    await expect(startApp({ classes: [Vague] })).rejects.toThrow('The type of Vague.name is not a class');
  });
});

describe('allOf', () => {
  abstract class Notifier {
    abstract readonly name: string;
  }
  @Transient()
  class Sms extends Notifier {
    name = 'sms';
  }
  @PerRequest()
  class Chat extends Notifier {
    name = 'chat';
  }
  class Notifiers extends Installer {
    install(services: ServiceRegistry) {
      services.add(Notifier, { useValue: { name: 'value' } });
      services.add(Notifier, { useClass: Sms });
    }
  }

  it('gives what installers added, then the exported subclasses, each once', async () => {
    const controller = asking(allOf(Notifier), (all) => all.map(({ name }) => name));
    const { visitor } = await startApp({ classes: [Chat, Sms, Notifiers, controller] });
    expect(await visitor.read('/ask')).toBe('["value","sms","chat"]');
  });

  it('is empty for a token with no implementation', async () => {
    expect(await (await startApp({ classes: [asking(allOf('plugins'))] })).visitor.read('/ask')).toBe('[]');
  });

  it('does not hide a per-request service from the check of singletons', async () => {
    @Singleton()
    class Hub {
      constructor(@Inject(allOf(Notifier)) readonly all: Notifier[]) {}
    }
    await expect(startApp({ classes: [Hub, Chat] })).rejects.toThrow('Hub -> allOf(Notifier) -> Chat');
  });
});
