import {
  Column,
  Entity,
  JoinColumn,
  JoinTable,
  ManyToMany,
  ManyToOne,
  PrimaryGeneratedColumn,
} from 'typeorm';

@Entity('fortunes')
export class Fortune {
  @PrimaryGeneratedColumn() id!: number;
  @Column() message!: string;
}

@Entity('users')
export class User {
  @PrimaryGeneratedColumn() id!: number;
  @Column() username!: string;
}

@Entity('tags')
export class Tag {
  @PrimaryGeneratedColumn() id!: number;
  @Column() name!: string;
}

@Entity('links')
export class Link {
  @PrimaryGeneratedColumn() id!: number;
  @Column() title!: string;
  @Column() url!: string;
  @Column('text') notes!: string;
  @Column({ name: 'owner_id' }) ownerId!: number;

  @ManyToOne(() => User, { nullable: false })
  @JoinColumn({ name: 'owner_id' })
  owner!: User;

  @ManyToMany(() => Tag)
  @JoinTable({ name: 'links_tags', joinColumn: { name: 'link_id' }, inverseJoinColumn: { name: 'tag_id' } })
  tags!: Tag[];
}
