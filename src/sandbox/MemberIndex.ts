import type { SandboxAccount, SandboxMember } from './SandboxAccount.js';

/** Finds members by ID in an array that its owner may edit without telling us. */
export class MemberIndex {
  private ids: string[] = [];
  private positions = new Map<string, number>();

  constructor(private readonly account: SandboxAccount) {}

  /** The members with these IDs, once each and in account order. Unknown IDs are left out. */
  findAll(ids: readonly string[]): SandboxMember[] {
    // A hit proves itself, so only a miss pays for a look at the whole array.
    if (ids.some((id) => this.locate(id) === undefined)) this.refresh();
    return [...new Set(ids)]
      .flatMap((id) => this.locate(id) ?? [])
      .sort((a, b) => a - b)
      .flatMap((position) => this.account.members[position] ?? []);
  }

  find(id: string): SandboxMember | undefined {
    return this.findAll([id])[0];
  }

  private locate(id: string): number | undefined {
    const position = this.positions.get(id);
    return position !== undefined && this.account.members[position]?.id === id ? position : undefined;
  }

  private refresh(): void {
    const { members } = this.account;
    if (members.length === this.ids.length && members.every(({ id }, at) => id === this.ids[at])) return;
    this.ids = members.map(({ id }) => id);
    this.positions = new Map(this.ids.map((id, position) => [id, position]));
  }
}
