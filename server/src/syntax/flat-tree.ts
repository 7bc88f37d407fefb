export const NONE = -1;

const INITIAL_CAPACITY = 4096;
const Field = { type: 0, token: 1, start: 2, end: 3, first: 4, next: 5 } as const;
const FIELDS = 6;

/** The named nodes of a syntax tree as plain numbers. A node is its index, parents first; 0 is the root. */
export class FlatTree {
  size = 0;
  /** Comments and heredoc bodies float between tokens, so they are nobody's child here. */
  readonly comments: number[] = [];
  readonly heredocBodies: number[] = [];
  private data = new Int32Array(INITIAL_CAPACITY * FIELDS);

  /** @param names The grammar's node types, by their numbers. */
  constructor(private readonly names: readonly string[]) {}

  /** Empties it for the next file, and keeps its storage. */
  clear(): void {
    this.size = this.comments.length = this.heredocBodies.length = 0;
  }

  add(type: number, start: number, end: number): number {
    const at = this.size * FIELDS;
    if (at === this.data.length) {
      const larger = new Int32Array(at * 2);
      larger.set(this.data);
      this.data = larger;
    }
    const { data } = this;
    data[at + Field.type] = type;
    data[at + Field.start] = start;
    data[at + Field.end] = end;
    data[at + Field.token] = data[at + Field.first] = data[at + Field.next] = NONE;
    return this.size++;
  }

  /** Makes a node the next child of its parent, after `previous`. */
  link(node: number, parent: number, previous: number): void {
    this.data[previous === NONE ? parent * FIELDS + Field.first : previous * FIELDS + Field.next] = node;
  }

  noteToken(parent: number, type: number): void {
    if (this.field(parent, Field.token) === NONE) this.data[parent * FIELDS + Field.token] = type;
  }

  private field(node: number, field: number): number {
    return node === NONE ? NONE : (this.data[node * FIELDS + field] ?? NONE);
  }

  type(node: number): string {
    return node === NONE ? "" : (this.names[this.field(node, Field.type)] ?? "ERROR");
  }

  /** The first anonymous child: the operator of a `binary`, the dot of a `call`. */
  token(node: number): string | undefined {
    const type = this.field(node, Field.token);
    return type === NONE ? undefined : this.names[type];
  }

  start(node: number): number {
    return Math.max(this.field(node, Field.start), 0);
  }

  end(node: number): number {
    return Math.max(this.field(node, Field.end), 0);
  }

  first(node: number): number {
    return this.field(node, Field.first);
  }

  next(node: number): number {
    return this.field(node, Field.next);
  }

  children(node: number): number[] {
    const found: number[] = [];
    for (let child = this.first(node); child !== NONE; child = this.next(child)) found.push(child);
    return found;
  }
}
