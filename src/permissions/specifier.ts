/** One step of a specifier, such as `env/live;eu,{critical:true}`. */
export interface Segment<Text = string> {
  readonly type: string;
  readonly key: Text;
  readonly tags: readonly Text[];
  readonly views: readonly Text[];
  readonly properties: readonly (readonly [name: string, value: Text])[];
}

const PLACEHOLDER = /\$\{roleAttribute\/([^${}]+)\}/;
const TYPE = /^[a-z][\w-]*$/i;
const PLAIN = /^[^\s:;,/{}]+$/;

/** Undefined where it does not parse. A key that is left out is empty. */
export function parseSpecifier(text: string): Segment[] | undefined {
  const pieces: string[] = [];
  let endsInView = false;
  for (const piece of splitOutsideBraces(text, ':')) {
    if (endsInView) pieces.push(`${pieces.pop()}:${piece}`);
    // LaunchDarkly's own examples have a stray slash, as in `env/*;qa:/flag/*`.
    else pieces.push(pieces.length > 0 && piece.startsWith('/') ? piece.slice(1) : piece);
    endsInView = /[;,]view$/.test(piece);
  }
  const segments = pieces.map(parseSegment);
  return segments.every((segment) => segment !== undefined) ? segments : undefined;
}

export function writeSpecifier(segments: readonly Segment[]): string {
  return segments
    .map(({ type, key, tags, views, properties }) => {
      const modifiers = [
        ...tags,
        ...properties.map(([name, value]) => `{${name}:${value}}`),
        ...views.map((view) => `view:${view}`),
      ];
      return `${type}${type === 'acct' ? '' : `/${key}`}${modifiers.length > 0 ? ';' : ''}${modifiers.join(',')}`;
    })
    .join(':');
}

/** Such as `proj:env:flag`. */
export function kindOf(segments: readonly { readonly type: string }[]): string {
  return segments.map(({ type }) => type).join(':');
}

export function hasModifiers({ tags, views, properties }: Segment<unknown>): boolean {
  return tags.length + views.length + properties.length > 0;
}

export function textsOf<Text>({ key, tags, views, properties }: Segment<Text>): Text[] {
  return [key, ...tags, ...views, ...properties.map(([, value]) => value)];
}

export function mapTexts<A, B>(segment: Segment<A>, change: (text: A) => B): Segment<B> {
  return {
    type: segment.type,
    key: change(segment.key),
    tags: segment.tags.map(change),
    views: segment.views.map(change),
    properties: segment.properties.map(([name, value]) => [name, change(value)]),
  };
}

/** Plain text at the even places, and the names of role attributes at the odd ones. */
export function splitAtAttributes(text: string): string[] {
  return text.split(PLACEHOLDER);
}

export function attributesIn(text: string): string[] {
  return splitAtAttributes(text).filter((_, index) => index % 2 === 1);
}

function parseSegment(text: string): Segment | undefined {
  const [head = '', ...lists] = splitOutsideBraces(text, ';');
  const [type = '', key, extra] = splitOutsideBraces(head, '/');
  if (!TYPE.test(type) || extra !== undefined) return undefined;
  const tags: string[] = [];
  const views: string[] = [];
  const properties: [string, string][] = [];
  for (const modifier of lists.flatMap((list) => splitOutsideBraces(list, ',')).map((each) => each.trim())) {
    const [, name, value] = /^\{([\w-]+):(.*)\}$/.exec(modifier) ?? [];
    if (name !== undefined && value !== undefined) properties.push([name, value.trim()]);
    else if (modifier.startsWith('view:')) views.push(modifier.slice('view:'.length));
    else tags.push(modifier);
  }
  const segment = { type, key: key ?? '', tags, views, properties };
  const written = textsOf(segment).slice(key === undefined ? 1 : 0);
  return written.every((each) => PLAIN.test(each.split(PLACEHOLDER).join(''))) ? segment : undefined;
}

function splitOutsideBraces(text: string, separator: string): string[] {
  const pieces: string[] = [];
  let [start, depth] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '{') depth++;
    else if (text[at] === '}') depth--;
    else if (text[at] === separator && depth === 0) {
      pieces.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return [...pieces, text.slice(start)];
}
