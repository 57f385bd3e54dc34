import {
  ActiveRecord,
  Controller,
  Get,
  Model,
  OnEvent,
  Param,
  PerRequest,
  PrimaryKey,
  Property,
  publish,
  RequestContext,
} from 'railkeep';
import { describe, expect, it } from 'vitest';
import { bootApp, bootForTest } from '../support/web-boot.js';

class OrderPlaced {
  constructor(readonly item: string) {}
}

@ActiveRecord()
class Receipt extends Model {
  @PrimaryKey() id!: number;
  @Property('string') item!: string;
}

class OrdersController extends Controller {
  @Get()
  async index(@Param('item') item: string) {
    await publish(new OrderPlaced(item));
    if (item === 'regret') throw new Error('Regretted');
    return this.empty();
  }
}

describe('an event handler', () => {
  it('is injected, and runs after the commit in a scope and unit of work of its own, until shutdown', async () => {
    const steps: string[] = [];
    @PerRequest()
    class Printer {
      dispose() {
        steps.push('disposed');
      }
    }
    @PerRequest()
    class Receipts {
      constructor(readonly printer: Printer) {}

      @OnEvent(OrderPlaced)
      async write({ item }: OrderPlaced) {
        await Receipt.create({ item });
        if (item === 'jam') throw new Error('Paper jam');
      }
    }
    class Plain {
      @OnEvent(OrderPlaced)
      note({ item }: OrderPlaced) {
        steps.push(item);
      }
    }
    const app = await bootForTest({ classes: [Receipt, OrdersController, Receipts, Plain] });
    const order = async (item: string) => (await app.newVisitor().get(`/orders?item=${item}`)).statusCode;

    expect([await order('book'), await order('regret'), await order('jam')]).toEqual([204, 500, 204]);
    expect(await Receipt.findAll()).toMatchObject([{ item: 'book' }]);
    expect(app.logs.map(({ err }) => err?.message)).toContain('Paper jam');
    await app.close();
    await publish(new OrderPlaced('late'));
    expect(steps).toEqual(['disposed', 'book', 'disposed', 'jam']);
  });

  it('that needs a request fails at boot', async () => {
    @PerRequest()
    class Needy {
      constructor(readonly context: RequestContext) {}

      @OnEvent(OrderPlaced)
      handle() {}

      // @ts-expect-error -- the method takes another event
      @OnEvent(OrderPlaced)
      other(_event: Date) {}
    }
    await expect(bootApp({ classes: [Needy] })).rejects.toThrow('(Needy -> RequestContext)');
  });
});
