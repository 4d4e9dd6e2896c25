interface Page<Node> {
  readonly nodes: Node[];
  readonly hasNextPage: boolean;
}

export async function allPages<Node>(pageAt: (offset: number) => Promise<Page<Node>>): Promise<Node[]> {
  const nodes: Node[] = [];
  for (;;) {
    const page = await pageAt(nodes.length);
    nodes.push(...page.nodes);
    if (!page.hasNextPage) return nodes;
  }
}
