// The second reader. The `yaml` package takes some files that js-yaml refuses, such as one whose closing `]` stands under
// its key. Its tree is turned into js-yaml's events, so that values, limits and layout are all dealt with in one way.
import { createRequire } from 'node:module';
import * as yaml from 'js-yaml';
import type * as Lenient from 'yaml';
import { PARSER } from './schema.js';

const { EVENT_ID, SCALAR_STYLE, COLLECTION_STYLE, CHOMPING_MODE } = yaml;
const ABSENT = -1;
const NO_PROPERTIES = { anchorStart: ABSENT, anchorEnd: ABSENT, tagStart: ABSENT, tagEnd: ABSENT };
const EMPTY: yaml.ScalarEvent = {
  type: EVENT_ID.SCALAR,
  ...NO_PROPERTIES,
  valueStart: ABSENT,
  valueEnd: ABSENT,
  style: SCALAR_STYLE.PLAIN,
  chomping: CHOMPING_MODE.CLIP,
  indent: ABSENT,
  fast: false,
};

/** Why a reader refuses a text, and where. */
export interface Refusal {
  readonly reason: string;
  readonly position: number | undefined;
}

/** Nothing where the package cannot be found, as in a bundle that has left it out. */
export function readLeniently(text: string): yaml.Event[] | Refusal | undefined {
  let library: typeof Lenient;
  try {
    library = createRequire(import.meta.url)('yaml') as typeof Lenient;
  } catch {
    return undefined;
  }
  // Duplicate keys are found later, in linear time.
  const documents = library.parseAllDocuments(text, { uniqueKeys: false, keepSourceTokens: true, prettyErrors: false });
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error)
    return { reason: error.code === 'RESOURCE_EXHAUSTION' ? 'maxDepth' : error.message, position: error.pos[0] };
  const writer = new EventWriter(library, text);
  for (const { contents } of documents) writer.document(contents);
  return writer.tooDeepAt === undefined ? writer.events : { reason: 'maxDepth', position: writer.tooDeepAt };
}

class EventWriter {
  readonly events: yaml.Event[] = [];
  tooDeepAt: number | undefined = undefined;
  /** Where the last token ends. A node's anchor and tag stand between that and the node. */
  private end = 0;

  constructor(
    private readonly library: typeof Lenient,
    private readonly text: string,
  ) {}

  document(root: unknown): void {
    this.events.push({ type: EVENT_ID.DOCUMENT, explicitStart: false, explicitEnd: false, directives: [] });
    this.node(root, 0);
    this.events.push({ type: EVENT_ID.POP });
  }

  private node(node: unknown, depth: number): void {
    const { library, events } = this;
    if (!library.isNode(node) || !node.range) return void events.push(EMPTY);
    const [start, end] = node.range;
    if (library.isAlias(node)) {
      events.push({ type: EVENT_ID.ALIAS, anchorStart: start + 1, anchorEnd: end });
    } else if (library.isScalar(node)) {
      events.push({ ...EMPTY, ...this.propertiesOf(node, start), ...this.extentOf(node, start, end) });
    } else if (depth >= PARSER.maxDepth) {
      this.tooDeepAt ??= start;
    } else {
      const type = library.isMap(node) ? EVENT_ID.MAPPING : EVENT_ID.SEQUENCE;
      const style = node.flow ? COLLECTION_STYLE.FLOW : COLLECTION_STYLE.BLOCK;
      events.push({ type, start, style, ...this.propertiesOf(node, start) });
      for (const item of node.items)
        for (const part of library.isPair(item) ? [item.key, item.value] : [item]) this.node(part, depth + 1);
      events.push({ type: EVENT_ID.POP });
    }
    if (library.isScalar(node) || library.isAlias(node)) this.end = end;
  }

  private propertiesOf({ anchor, tag }: { anchor?: string; tag?: string }, start: number): typeof NO_PROPERTIES {
    const properties = { ...NO_PROPERTIES };
    if (anchor === undefined && tag === undefined) return properties;
    for (const { 0: token, index } of this.text.slice(this.end, start).matchAll(/#.*|[&!][^\s,[\]{}]*/g)) {
      const [from, to] = [this.end + index, this.end + index + token.length];
      if (token === `&${anchor}`) Object.assign(properties, { anchorStart: from + 1, anchorEnd: to });
      if (token.startsWith('!') && tag !== undefined) Object.assign(properties, { tagStart: from, tagEnd: to });
    }
    return properties;
  }

  private extentOf({ type, srcToken }: Lenient.Scalar, start: number, end: number): Partial<yaml.ScalarEvent> {
    if (type === 'QUOTE_SINGLE' || type === 'QUOTE_DOUBLE') {
      const style = type === 'QUOTE_SINGLE' ? SCALAR_STYLE.SINGLE_QUOTED : SCALAR_STYLE.DOUBLE_QUOTED;
      return { style, valueStart: start + 1, valueEnd: end - 1 };
    }
    if (srcToken?.type !== 'block-scalar') return start < end ? { valueStart: start, valueEnd: end } : {};
    const written = srcToken.props.map((token) => ('source' in token ? token.source : ''));
    const [header = ''] = written;
    const valueStart = start + written.join('').length;
    const stated = /\d/.exec(header)?.[0];
    const found = /^( *)[^ \r\n]/m.exec(srcToken.source)?.[1]?.length ?? ABSENT;
    return {
      style: type === 'BLOCK_FOLDED' ? SCALAR_STYLE.FOLDED_BLOCK : SCALAR_STYLE.LITERAL_BLOCK,
      chomping: header.includes('-')
        ? CHOMPING_MODE.STRIP
        : header.includes('+')
          ? CHOMPING_MODE.KEEP
          : CHOMPING_MODE.CLIP,
      indent: stated === undefined ? found : srcToken.indent + Number(stated),
      valueStart,
      valueEnd: valueStart + srcToken.source.length,
    };
  }
}
