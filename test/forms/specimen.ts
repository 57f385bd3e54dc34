import fc from 'fast-check';
import {
  ActiveRecord,
  ARDataBind,
  ARFetch,
  BelongsTo,
  type Collection,
  Controller,
  Embedded,
  Get,
  HasAndBelongsToMany,
  HasMany,
  type JsonValue,
  Model,
  Post,
  PrimaryKey,
  Property,
  type Ref,
  UpdatedAt,
  ValueCollection,
  Version,
} from 'railkeep';

const nullable = { nullable: true } as const;

class Note {
  @Property('string') words = '';
  @Property('boolean') pinned = false;
}

@ActiveRecord()
class Mark extends Model {
  @PrimaryKey('uuid') id!: string;
}

/** A record with a property of every kind. */
@ActiveRecord()
export class Specimen extends Model {
  @PrimaryKey('bigint') id!: bigint;
  @Property('string') name!: string;
  @Property('string', nullable) nick!: string | null;
  @Property('string') password!: string;
  @Property('text', { lazy: true }) story!: string;
  @Property('uuid', nullable) token!: string | null;
  @Property('integer') count!: number;
  @Property('bigint') big!: bigint;
  @Property('float') ratio!: number;
  @Property('decimal', { precision: 12, scale: 3 }) price!: string;
  @Property('boolean') flag!: boolean;
  @Property('boolean', nullable) maybe!: boolean | null;
  @Property('date') day!: string;
  @Property('time') time!: string;
  @Property('datetime') moment!: Date;
  @Property('datetime', nullable) split!: Date | null;
  @Property('json', nullable) data!: JsonValue;
  @Property('binary') bytes!: Uint8Array;
  @Property('enum', { values: ['a', 'A', 'b c'], nullable: true }) kind!: 'a' | 'A' | 'b c' | null;
  @Embedded(() => Note, nullable) note!: Note | null;
  @ValueCollection('string') words!: string[];
  @ValueCollection('enum', { values: ['x', 'y'] }) letters!: ('x' | 'y')[];
  @ValueCollection('string', { kind: 'map' }) labels!: Map<string, string>;
  @UpdatedAt() updatedAt!: Date;
  @Version() version!: number;
  @BelongsTo(() => Mark, nullable) mark!: Ref<Mark | null>;
  @HasAndBelongsToMany(() => Mark) marks!: Collection<Mark>;
  @HasMany(() => Part, 'specimen', {
    cascade: 'allDeleteOrphan',
    scope: (parts) => parts.orderBy('position'),
  })
  parts!: Collection<Part>;
}

@ActiveRecord()
class Part extends Model {
  @PrimaryKey() id!: number;
  @Property('string') label = '';
  @Property('integer') position = 0;
  @Version() version!: number;
  @BelongsTo(() => Specimen) specimen!: Ref<Specimen>;
}

export const SPECIMEN_MODELS = [Mark, Specimen, Part];

const text = fc
  .array(
    fc.oneof(
      fc.constantFrom(' ', '\n', '\r', '\r\n', '\u00A0', '&amp;', '"', '<', '\uFEFF'),
      fc.string({ unit: 'binary', maxLength: 2 }),
    ),
    { maxLength: 4 },
  )
  .map((pieces) => pieces.join('').replaceAll('\0', ''));
const instant = fc.oneof(
  fc.date({ min: new Date('0001-01-02'), max: new Date('9999-12-30'), noInvalidDate: true }),
  // The hours in which the clocks go back in Berlin.
  fc.date({ min: new Date('2024-10-27T00:00Z'), max: new Date('2024-10-27T02:00Z'), noInvalidDate: true }),
);

/** Functions that each build a specimen. */
export const anySpecimen = fc
  .record({
    name: text,
    nick: fc.option(text),
    password: text,
    story: text,
    token: fc.option(fc.uuid()),
    count: fc.integer(),
    big: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
    ratio: fc.double({ noNaN: true, noDefaultInfinity: true }),
    price: fc.integer().map((thousandths) => (thousandths / 1000).toFixed(3)),
    flag: fc.boolean(),
    maybe: fc.option(fc.boolean()),
    day: instant.map((date) => date.toISOString().slice(0, 10)),
    time: instant.map((date) => date.toISOString().slice(11, 23)),
    moment: instant,
    split: fc.option(instant),
    data: fc.oneof(text, fc.jsonValue({ maxDepth: 2 })),
    bytes: fc.uint8Array(),
    kind: fc.constantFrom('a', 'A', 'b c', null),
    note: fc.option(fc.record({ words: text, pinned: fc.boolean() }), { freq: 2 }),
    words: fc.array(text, { maxLength: 3 }),
    letters: fc.array(fc.constantFrom('x', 'y'), { maxLength: 3 }),
    labels: fc.array(fc.tuple(text, text), { maxLength: 2 }).map((pairs) => new Map(pairs)),
    marks: fc.nat(2),
    parts: fc.array(fc.record({ label: text, position: fc.nat(3) }), { maxLength: 3 }),
  })
  .map(({ marks: count, parts, ...values }) => () => {
    const marks = Array.from({ length: count }, () => Mark.build());
    return Specimen.build({
      ...(values as object),
      marks,
      mark: marks[0] ?? null,
      parts: parts.map((part) => Part.build(part)),
    });
  });

export class SpecimensController extends Controller {
  @Get(':id')
  edit(@ARFetch('id') specimen: Specimen) {
    return { specimen };
  }

  @Post(':id')
  async update(
    @ARDataBind('specimen', {
      allow: ['*', 'words', 'letters', 'labels', 'mark', 'marks', 'parts.label'],
      positions: { parts: 'position' },
      autoLoad: 'newInstanceIfInvalidKey',
    })
    specimen: Specimen,
  ) {
    if (await specimen.isValid()) await specimen.save();
    return this.json(specimen.errors.messages);
  }
}

const FIELDS =
  'name nick password story token count big ratio price flag maybe day time moment data bytes kind note.words note.pinned words letters labels mark marks';

export const SPECIMEN_VIEW = `<%= form.open({ multipart: true }) %>
${FIELDS.split(' ')
  .map((name) => `<%= form.field('specimen.${name}') %>`)
  .join('\n')}
<%= form.field('specimen.split', { as: 'dateParts' }) %>
<%= form.rows('specimen.parts', ['label'], { sortable: true }) %>
<%= form.submit() %><%= form.close() %>`;
