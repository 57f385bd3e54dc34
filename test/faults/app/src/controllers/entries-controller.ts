import { setTimeout as sleep } from 'node:timers/promises';
import {
  Controller,
  currentUnitOfWork,
  Get,
  Mailer,
  Param,
  PerRequest,
  Post,
  SkipCsrf,
  unitOfWork,
} from 'railkeep';
import { Entry, Member } from '../models.js';
import { counts, passGate, Visit } from '../services.js';

@PerRequest()
@SkipCsrf()
export class EntriesController extends Controller {
  constructor(
    private readonly visit: Visit,
    private readonly mailer: Mailer,
  ) {
    super();
  }

  @Get()
  index() {}

  @Get()
  async batches() {
    const parts: Record<string, number> = {};
    for (const { batch } of await Entry.findAll()) parts[batch] = (parts[batch] ?? 0) + 1;
    return this.json(parts);
  }

  @Post('')
  async create(@Param('batch') batch: string) {
    await Entry.create({ batch, part: 1 });
    await passGate();
    await Entry.create({ batch, part: 2 });
    if ('pause' in this.request.query) await sleep(2);
    await Entry.create({ batch, part: 3 });
    return this.text(batch);
  }

  @Post()
  async announce(@Param('batch') batch: string, @Param('part', 'integer') part: number) {
    await Entry.create({ batch, part: 1 });
    await Entry.create({ batch, part });
    await this.mailer.send('saved', { to: 'ada@example.test', subject: batch });
    currentUnitOfWork().afterCommit(() => counts.afterCommit++);
    this.flash.set('message', `Saved ${batch}`);
    return this.redirect('/entries');
  }

  @Post()
  async nested(@Param('batch') batch: string, @Param('tenant') tenant: string) {
    currentUnitOfWork().useDatabase(process.env[`TENANT_${tenant}`]!);
    this.visit.mark = batch;
    const founder = await Member.find(1);
    const { name } = founder;
    founder.name = batch;
    const write = (part: number) => unitOfWork(() => Entry.create({ batch, part }));
    await write(1);
    await passGate();
    const undone = unitOfWork(async () => {
      await write(9);
      throw new Error('Undone');
    });
    await Promise.allSettled([write(2), undone, unitOfWork(() => write(3))]);
    const parts = await Entry.query().where({ batch }).orderBy('part').pluck('part');
    return this.json({ name, record: (await Member.find(1)).name, service: this.visit.mark, parts });
  }
}
