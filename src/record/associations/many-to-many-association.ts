import type { ManyToMany } from '../mapping/mapping.js';
import type { RecordState } from '../state/record-state.js';
import { MembersAssociation } from './members-association.js';

/** Many-to-many. Either side can make a change; saving that side writes it. */
export class ManyToManyAssociation extends MembersAssociation<ManyToMany> {
  /** The member's relations that read the same table the other way round. */
  otherSides(member: RecordState): ManyToManyAssociation[] {
    const { table, targetColumns } = this.relation;
    return member.mapping.relations
      .filter((relation) => relation.kind === 'manyToMany')
      .filter((relation) => relation.table.sql === table.sql && relation.ownerColumns[0] === targetColumns[0])
      .filter((relation) => this.state.record instanceof relation.target)
      .map((relation) => member.association(relation));
  }

  protected revertMember(member: RecordState): void {
    for (const side of this.otherSides(member)) side.forget(this.state);
  }

  protected tellMember(member: RecordState, isMember: boolean): boolean {
    for (const side of this.otherSides(member)) side.mirror(this.state, isMember);
    return true;
  }
}
