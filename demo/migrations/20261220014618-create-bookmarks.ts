import type { MigrationDatabase } from 'railkeep';

export async function up(db: MigrationDatabase): Promise<void> {
  await db.createTable('users', {
    id: { type: 'integer', identity: true },
    name: 'varchar(100)',
    username: 'varchar(40)',
    email: 'varchar(255)',
    password_hash: 'varchar(255)',
    created_at: { type: 'timestamptz(3)', defaultSql: 'now()' },
  });
  await db.addIndex('users', 'username', {
    name: 'users_username_lower_key',
    unique: true,
    lowerCase: ['username'],
  });

  await db.createTable('links', {
    id: { type: 'integer', identity: true },
    title: 'varchar(200)',
    url: 'varchar(2000)',
    description: { type: 'text', nullable: true },
    version: { type: 'integer', default: 1 },
    created_at: { type: 'timestamptz(3)', defaultSql: 'now()' },
    owner_id: 'integer',
  });
  await db.addIndex('links', 'owner_id');
  await db.addForeignKey('links', 'owner_id', 'users');

  await db.createTable('tags', {
    id: { type: 'integer', identity: true },
    name: 'varchar(30)',
  });
  await db.addIndex('tags', 'name', { unique: true });

  await db.createTable(
    'links_tags',
    {
      link_id: 'integer',
      tag_id: 'integer',
    },
    { primaryKey: ['link_id', 'tag_id'] },
  );
  await db.addIndex('links_tags', 'tag_id');
  await db.addForeignKey('links_tags', 'link_id', 'links', { onDelete: 'cascade' });
  await db.addForeignKey('links_tags', 'tag_id', 'tags', { onDelete: 'cascade' });
}

export async function down(db: MigrationDatabase): Promise<void> {
  await db.dropTable('links_tags');
  await db.dropTable('tags');
  await db.dropTable('links');
  await db.dropTable('users');
}
