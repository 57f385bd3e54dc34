import { Field, ValidateEmail, ValidateNonEmpty } from 'railkeep';

export class Login {
  @Field('string') @ValidateNonEmpty() @ValidateEmail() email!: string;
  @Field('password') @ValidateNonEmpty() password!: string;
}
