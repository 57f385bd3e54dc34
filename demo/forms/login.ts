import { Field, ValidateNonEmpty } from 'railkeep';

/** A form needs no table: any class with @Field properties can be bound and rendered. */
export class Login {
  @Field('string') @ValidateNonEmpty() username!: string;
  @Field('password') @ValidateNonEmpty() password!: string;
}
