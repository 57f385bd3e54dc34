import { Field, FriendlyName, ValidateEmail, ValidateLength, ValidateNonEmpty } from 'railkeep';
import { PASSWORD_LENGTH } from '../models/user.js';

export class ResetRequest {
  @Field('string') @ValidateNonEmpty() @ValidateEmail() email!: string;
}

export class NewPassword {
  @Field('password')
  @FriendlyName('New password')
  @ValidateNonEmpty()
  @ValidateLength(PASSWORD_LENGTH)
  password!: string;
}
