import type { Files } from '../support/app-folder.js';

const lines = (...each: string[]) => each.join('\n');

/** An application that has secrets to keep, and fails in several ways. */
export const CLINIC: Files = {
  'src/models/patient.ts': `
    import { ActiveRecord, Model, PrimaryKey, Property } from 'railkeep';
    @ActiveRecord()
    export class Patient extends Model {
      @PrimaryKey() id!: number;
      @Property('string') name!: string;
      @Property('string', { hidden: true }) diagnosis!: string;
    }`,
  'src/migrations/20240101000000-create-patients.ts': `
    import type { MigrationDatabase } from 'railkeep';
    export async function up(db: MigrationDatabase) {
      await db.createTable('patients', {
        id: { type: 'integer', identity: true }, name: 'varchar(255)', diagnosis: 'varchar(255)',
      });
    }`,
  'src/services/ledger.ts': lines(
    `interface Entry {`,
    `  amount: number;`,
    `}`,
    ``,
    `export function balance(entries: Entry[]): number {`,
    `  if (entries.length === 0) throw new RangeError('The ledger is <empty>');`,
    `  return entries.reduce((sum, { amount }) => sum + amount, 0);`,
    `}`,
  ),
  'src/controllers/patients-controller.ts': lines(
    `import { ARDataBind, ARFetch, Controller, Filter, type FilterContext } from 'railkeep';`,
    `import { Get, Param, Post, Rescue, SkipCsrf } from 'railkeep';`,
    `import { Patient } from '../models/patient.js';`,
    `import { balance } from '../services/ledger.js';`,
    ``,
    `export class Reception {`,
    `  perform(context: FilterContext) {`,
    `    return context.request.query.closed ? context.redirect('/') : undefined;`,
    `  }`,
    `}`,
    ``,
    `@Filter(Reception)`,
    `export class PatientsController extends Controller {`,
    `  @Get()`,
    `  async bill(@Param('month', 'integer', { default: 1 }) month: number) {`,
    `    await Patient.query().where({ name: 'Ada' }).all();`,
    `    try {`,
    `      return this.json(balance([]));`,
    `    } catch (cause) {`,
    `      throw new Error('The bill for month ' + month + ' could not be made', { cause });`,
    `    }`,
    `  }`,
    ``,
    `  @Get() chart() { return { patient: Patient.build() }; }`,
    `  @Get(':id') show(@ARFetch('id') patient: Patient) { return { patient }; }`,
    `  @Get() @Rescue('error', RangeError) foreseen() { return this.json(balance([])); }`,
    `  @Get('reset/:token') async reset(@Param('token') code: string) {`,
    `    await Patient.query().where({ name: code }).all();`,
    `    throw new Error('Nobody has ' + code);`,
    `  }`,
    `  @Get() async many() {`,
    `    for (let id = 1; id <= 205; id++) await Patient.query().where({ id }).all();`,
    `    return this.empty();`,
    `  }`,
    `  @Post('') @SkipCsrf()`,
    `  async create(@ARDataBind('patient', { allow: ['name', 'diagnosis'] }) patient: Patient) {`,
    `    patient.diagnosis = patient.diagnosis.toUpperCase();`,
    `    await patient.save();`,
    `    return this.json(patient.id);`,
    `  }`,
    `}`,
  ),
  'views/patients/show.eta': `<h1><%= it.patient.name %></h1><%= partial('note') %>`,
  'views/patients/note.eta': `<p>Seen</p>`,
  'views/patients/chart.eta': `<h1>Chart</h1>\n<%= partial('vitals') %>`,
  'views/patients/vitals.eta': `<dl>\r\n  <dt>Pulse</dt>\r\n  <dd><%= it.patient.vitals.pulse %></dd>\r\n</dl>`,
};
