import {
  ActiveRecord,
  BelongsTo,
  type Collection,
  Embedded,
  HasMany,
  Model,
  PrimaryKey,
  Property,
  type Ref,
  unitOfWork,
  ValidateNonEmpty,
} from 'railkeep';
import { beforeEach, expect, test } from 'vitest';
import { rejectInput } from '../../src/validation/rejected-input.js';
import { rowsOf, useModels } from '../support/records.js';

class Size {
  @Property('integer') width = 1;
}

@ActiveRecord()
class Shelf extends Model {
  @PrimaryKey() id!: number;
  @Property('string') @ValidateNonEmpty() name!: string;
  @HasMany(() => Box, 'shelf', { cascade: 'allDeleteOrphan' }) boxes!: Collection<Box>;
}

@ActiveRecord()
class Box extends Model {
  @PrimaryKey() id!: number;
  @Embedded(() => Size) size!: Size;
  @BelongsTo(() => Shelf) shelf!: Ref<Shelf>;
}

useModels([Shelf, Box]);
beforeEach(async () => {
  await Shelf.create({ name: 'Top', boxes: [Box.build(), Box.build()] });
});

test('a unit that saves by itself leaves alone the children of a record that was refused', async () => {
  await unitOfWork(
    async () => {
      const shelf = await Shelf.find(1);
      const [first, second] = await shelf.boxes;
      shelf.name = '';
      first!.size.width = 9;
      shelf.boxes.remove(second!);
      expect(await shelf.isValid()).toBe(false);
    },
    { flush: 'auto' },
  );
  expect(await rowsOf('select size_width from boxes')).toEqual([[1], [1]]);
});

test("rejected text in an unchanged child's embedded value makes the parent invalid", async () => {
  const shelf = await Shelf.query().with('boxes').find(1);
  rejectInput(shelf.boxes.value[1]!.size, 'width', 'wide', 'must be a whole number');
  expect(await shelf.isValid()).toBe(false);
  expect(shelf.errors.on('boxes[1].size.width')).toEqual(['Boxes 2: Width must be a whole number']);
});
