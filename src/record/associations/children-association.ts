import type { Children } from '../mapping/mapping.js';
import { inverseOf } from '../mapping/navigation.js';
import { isColumnChanged } from '../state/columns.js';
import type { RecordState } from '../state/record-state.js';
import { MembersAssociation } from './members-association.js';

/** Has-many and has-one. Each child's own reference is what is stored, so every change goes through that. */
export class ChildrenAssociation extends MembersAssociation<Children> {
  override members(): RecordState[] {
    const members = super.members();
    return this.relation.single ? members.slice(-1) : members;
  }

  protected override isUnwritten(child: RecordState, isMember: boolean): boolean {
    const inverse = inverseOf(this.relation);
    if (!isMember && !child.association(inverse).isEmpty) return false;
    return inverse.columns.some((column) => isColumnChanged(child, column));
  }

  protected revertMember(child: RecordState): void {
    const reference = child.association(inverseOf(this.relation));
    if (reference.isEmpty || reference.pointsTo(this.state)) reference.revert();
  }

  protected tellMember(child: RecordState, isMember: boolean): boolean {
    const reference = child.association(inverseOf(this.relation));
    if (!isMember && !reference.pointsTo(this.state)) return false;
    reference.set(isMember ? this.state.record : null);
    return true;
  }
}
