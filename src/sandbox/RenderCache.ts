import type { SandboxMember } from './SandboxAccount.js';

/** Members as they were last serialised, for each `expand`. Serialising is most of the cost of a page. */
export class RenderCache {
  private readonly byExpand = new Map<string, Map<SandboxMember, Buffer>>();

  through(
    expand: ReadonlySet<string>,
    render: (member: SandboxMember) => object,
  ): (member: SandboxMember) => Buffer {
    const key = `${expand.has('customRoles')} ${expand.has('roleAttributes')}`;
    const rendered = this.byExpand.get(key) ?? new Map<SandboxMember, Buffer>();
    this.byExpand.set(key, rendered);
    return (member) => {
      let json = rendered.get(member);
      if (!json) rendered.set(member, (json = Buffer.from(JSON.stringify(render(member)))));
      return json;
    };
  }

  clear(): void {
    this.byExpand.clear();
  }
}

const COMMA = Buffer.from(',');

/** A page whose items are already serialised. */
export function joinPage({ items, ...rest }: { items: readonly Buffer[] }): Buffer {
  const pieces: Buffer[] = [Buffer.from('{"items":[')];
  for (const item of items) pieces.push(...(pieces.length > 1 ? [COMMA, item] : [item]));
  return Buffer.concat([...pieces, Buffer.from(`],${JSON.stringify(rest).slice(1)}`)]);
}
