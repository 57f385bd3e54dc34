import { Readable } from 'node:stream';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { Controller, Get, PerRequest, Post, SkipCsrf } from 'railkeep';
import { counts, Visit } from '../services.js';

setFlagsFromString('--expose-gc');
const collectGarbage: () => void = runInNewContext('gc');

export class ProbesController extends Controller {
  @Get()
  counts() {
    return this.json(counts);
  }

  @Get()
  memory() {
    collectGarbage();
    collectGarbage();
    return this.json({ heap: process.memoryUsage().heapUsed, peak: process.resourceUsage().maxRSS * 1024 });
  }
}

@PerRequest()
@SkipCsrf()
export class WorkController extends Controller {
  constructor(private readonly visit: Visit) {
    super();
  }

  @Get()
  @Post('')
  index() {
    return this.json({ mark: this.visit.mark });
  }

  @Get()
  fail() {
    throw new Error('Failed');
  }

  @Get()
  endless() {
    counts.streams++;
    const stream = new Readable({ read: () => void stream.push(Buffer.alloc(65_536)) });
    return this.stream(stream.on('close', () => counts.streams--));
  }
}
