import { Controller, DataBind, Field, Post, validate, ValidateNonEmpty, ValidateRange } from 'railkeep';

class Line {
  @Field('string') @ValidateNonEmpty() product = '';
  @Field('integer') @ValidateRange({ min: 1 }) quantity = 0;
  @Field('date') dueOn = '';
}

class Order {
  @Field(() => Line, { list: true }) lines: Line[] = [];
}

export class OrdersController extends Controller {
  @Post('')
  async check(
    @DataBind('order', { allow: ['lines.product', 'lines.quantity', 'lines.dueOn'] }) order: Order,
  ) {
    return this.json({ isValid: await validate(order), lines: order.lines.length });
  }
}
