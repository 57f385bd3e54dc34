import { Readable } from 'node:stream';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';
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
    // V8 is still compiling the rarer paths after 100,000 requests, and its machine code is no leak.
    const spaces = getHeapSpaceStatistics().filter(({ space_name: name }) => !name.startsWith('code'));
    const heap = spaces.reduce((sum, space) => sum + space.space_used_size, 0);
    return this.json({ heap, peak: process.resourceUsage().maxRSS * 1024 });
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
