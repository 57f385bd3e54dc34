import {
  ActiveRecord,
  ARDataBind,
  ARFetch,
  BelongsTo,
  type Collection,
  Controller,
  CreatedAt,
  Embedded,
  Field,
  Get,
  HasAndBelongsToMany,
  HasMany,
  HasOne,
  Model,
  Post,
  PrimaryKey,
  Property,
  type Query,
  type Ref,
  type UploadedFile,
  ValidateEmail,
  ValidateNonEmpty,
  ValidateRange,
  ValueCollection,
  Version,
} from 'railkeep';

@ActiveRecord()
export class Customer extends Model {
  @PrimaryKey() id!: number;
  @Property('string') name!: string;
  @Property('boolean') active = true;
}

@ActiveRecord()
export class Tag extends Model {
  @PrimaryKey() id!: number;
  @Property('string') name!: string;
}

@ActiveRecord()
export class Product extends Model {
  @PrimaryKey() id!: number;
  @Property('string') name!: string;
}

export class Address {
  @Property('string') street!: string;
  @Property('string', { nullable: true, length: 10 }) postcode: string | null = null;
}

@ActiveRecord()
export class Order extends Model {
  @PrimaryKey() id!: number;
  @Property('string', { length: 40 }) @ValidateNonEmpty() title!: string;
  @Property('string', { nullable: true }) @ValidateEmail() email: string | null = null;
  @Property('text', { nullable: true }) notes: string | null = null;
  @Property('enum', { values: ['draft', 'onHold', 'sent'] }) status: 'draft' | 'onHold' | 'sent' = 'draft';
  @Property('boolean') urgent = false;
  @Property('boolean') paid = false;
  @Property('date', { nullable: true }) due: string | null = null;
  @Property('datetime', { nullable: true }) pickUp: Date | null = null;
  @Property('decimal', { precision: 10, scale: 2, nullable: true }) discount: string | null = null;
  @Property('string', { nullable: true }) invoiceName: string | null = null;
  @Embedded(() => Address, { nullable: true }) shipping: Address | null = null;
  @ValueCollection('string') codes: string[] = [];
  @CreatedAt() createdAt!: Date;
  @Version() version!: number;
  @BelongsTo(() => Customer) customer!: Ref<Customer>;
  @HasAndBelongsToMany(() => Tag) tags!: Collection<Tag>;
  @HasMany(() => Line, 'order', { cascade: 'allDeleteOrphan', scope: (lines) => lines.orderBy('position') })
  lines!: Collection<Line>;
  @HasOne(() => Gift, 'order', { cascade: 'allDeleteOrphan' }) gift!: Ref<Gift | null>;
  @Field('file', { nullable: true, maxBytes: 2000, accept: ['image/*', '.txt'] })
  invoice?: UploadedFile | null;
}

@ActiveRecord()
export class Line extends Model {
  @PrimaryKey() id!: number;
  @Property('integer') @ValidateRange({ min: 1, max: 999 }) quantity = 1;
  @Property('decimal', { precision: 8, scale: 2, nullable: true }) price: string | null = null;
  @Property('string', { nullable: true }) remark: string | null = null;
  @Property('boolean') wrapped = false;
  @Property('integer') position = 0;
  @BelongsTo(() => Order) order!: Ref<Order>;
  @BelongsTo(() => Product) product!: Ref<Product>;
}

@ActiveRecord()
export class Gift extends Model {
  @PrimaryKey() id!: number;
  @Property('string') message!: string;
  @BelongsTo(() => Order) order!: Ref<Order>;
}

export const SHOP = [Customer, Tag, Product, Order, Line, Gift];

const active = (customers: Query<Customer>) => customers.where({ active: true });

export const EDITABLE = {
  allow: [
    'title',
    'email',
    'notes',
    'status',
    'urgent',
    'due',
    'pickUp',
    'discount',
    'shipping',
    'codes',
    'customer',
    'tags',
    'invoice',
    'gift.message',
    'lines.product',
    'lines.quantity',
    'lines.price',
    'lines.remark',
    'lines.wrapped',
  ],
  scopes: { customer: active },
  positions: { lines: 'position' },
  autoLoad: 'newInstanceIfInvalidKey',
} as const;

export class OrdersController extends Controller {
  @Get()
  new() {
    return this.render('edit', { order: Order.build() });
  }

  @Get(':id')
  edit(@ARFetch('id') order: Order) {
    return { order };
  }

  @Post()
  async submit(@ARDataBind('order', EDITABLE) order: Order) {
    if (!(await order.isValid())) return this.render('edit', { order }, { status: 422 });
    if (order.invoice) order.invoiceName = `${order.invoice.name}, ${order.invoice.size} bytes`;
    await order.save();
    return this.redirect(`/orders/${order.id}`);
  }
}

export const EDIT_VIEW = `
<%= form.open({ action: '/orders/submit', multipart: true }) %>
<%= form.errors('order') %>
<% for (const name of ['title', 'email', 'customer', 'status', 'urgent', 'tags', 'due', 'pickUp', 'discount', 'notes',
                       'shipping.street', 'shipping.postcode', 'codes', 'gift.message']) { %>
  <%= form.field('order.' + name) %>
<% } %>
<%= form.field('order.invoice', { hint: 'A picture or a text file' }) %>
<%= form.rows('order.lines', ['product', 'quantity', 'price', 'wrapped'], { add: 'Add a line', sortable: true }) %>
<%= form.submit() %>
<%= form.close() %>`;

/** Customers 1 and 2 and the inactive 3; tags and products 1 to 3; order 1 with lines 1 and 2; order 2 with line 3. */
export async function stockShop() {
  for (const name of ['Acme', 'Globex', 'Closed']) await Customer.create({ name, active: name !== 'Closed' });
  const tags: Tag[] = [];
  for (const name of ['red', 'green', 'blue']) tags.push(await Tag.create({ name }));
  for (const name of ['Tea', 'Rice', 'Salt']) await Product.create({ name });
  const line = (product: number, quantity: number) =>
    Line.build({ product, quantity, position: product * 10 });
  const lines = [line(1, 2), line(2, 5)];
  await Order.create({
    title: 'First',
    notes: 'Ring twice',
    urgent: true,
    customer: 1,
    tags: tags.slice(0, 2),
    lines,
  });
  await Order.create({ title: 'Second', customer: 2, lines: [line(3, 7)] });
}
