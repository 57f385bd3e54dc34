import {
  ActiveRecord,
  BelongsTo,
  Collection,
  CreatedAt,
  Field,
  FriendlyName,
  HasAndBelongsToMany,
  Model,
  PrimaryKey,
  Property,
  Ref,
  Searchable,
  Validate,
  ValidateNonEmpty,
  ValidateUrl,
  Version,
} from 'railkeep';
import { LONGEST_TAG, Tag } from './tag.js';
import { User } from './user.js';

@ActiveRecord()
export class Link extends Model {
  @PrimaryKey() id!: number;

  @Property('string', { length: 200 })
  @ValidateNonEmpty()
  @Searchable()
  title!: string;

  @Property('string', { length: 2000 })
  @FriendlyName('URL')
  @ValidateNonEmpty()
  @ValidateUrl()
  @Searchable()
  url!: string;

  @Property('text', { nullable: true })
  @Searchable()
  description: string | null = null;

  @Version() version!: number;
  @CreatedAt() createdAt!: Date;

  @BelongsTo(() => User) owner!: Ref<User>;

  @HasAndBelongsToMany(() => Tag, { scope: (tags) => tags.orderBy('name') })
  @Searchable({ name: 'tag' })
  tags!: Collection<Tag>;

  /** The tags as a form shows them: "news, typescript". Saving makes `tags` match it, if it is set. */
  @Field('string', { nullable: true })
  @FriendlyName('Tags')
  @Validate((list: string) =>
    tagNamesIn(list).some(isTooLong) ? `may each have at most ${LONGEST_TAG} characters` : undefined,
  )
  tagList?: string | null;

  get host(): string {
    return new URL(this.url).hostname.replace(/^www\./, '');
  }

  protected override async beforeSave(): Promise<void> {
    if (this.tagList !== undefined) this.tags.set(await Tag.named(tagNamesIn(this.tagList ?? '')));
  }
}

function tagNamesIn(list: string): string[] {
  const names = list.split(',').map((name) => name.replaceAll('"', '').trim().toLowerCase());
  return [...new Set(names)].filter((name) => name !== '');
}

const isTooLong = (name: string): boolean => name.length > LONGEST_TAG;
