/**
 * What a name stands for where it occurs in an outline. Most questions about a method can be answered from its names
 * and their roles, without decoding it.
 */
export const Role = {
  other: 0,
  /** The text of a string or symbol. */
  literal: 1,
  /** The name of a `def`. */
  definition: 2,
  /** A call on something whose class the code never shows, such as a parameter. */
  blindCall: 3,
  selfCall: 4,
  /** `self.class.x` */
  classCall: 5,
  /** A call on anything else whose class the code may show: a literal, a constant, `A.new`, or a local that holds `A.new`. */
  shownCall: 6,
  /** An `@x` or `@@x` that is not assigned here. */
  read: 7,
  write: 8,
  /** A write inside a block, where `self` may be another. */
  blockWrite: 9,
  assignedLocal: 10,
} as const;

export type Role = (typeof Role)[keyof typeof Role];

/** Some roles, one bit each. */
export type Roles = number;

export function rolesOf(...roles: readonly Role[]): Roles {
  return roles.reduce<Roles>((set, role) => set | (1 << role), 0);
}

export const ANY_ROLE: Roles = rolesOf(...Object.values(Role));
export const LITERALS: Roles = rolesOf(Role.literal);
/** The calls whose receivers we may know. */
export const SIGHTED_CALLS: Roles = rolesOf(Role.selfCall, Role.classCall, Role.shownCall);
export const CALLS: Roles = SIGHTED_CALLS | rolesOf(Role.blindCall);
/** A literal names a variable in `instance_variable_set(:@x, 1)`. */
export const WRITES: Roles = rolesOf(Role.write, Role.blockWrite, Role.literal);
export const READS: Roles = rolesOf(Role.read, Role.literal);
export const VARIABLES: Roles = READS | WRITES;

const ROLE_BITS = 4;

/** The word of code that stands for one of an outline's strings. It is negative, unlike any other word. */
export function nameWord(index: number, role: Role): number {
  return ~((index << ROLE_BITS) | role);
}

export function indexIn(word: number): number {
  return ~word >> ROLE_BITS;
}

export function roleIn(word: number): Role {
  return (~word & ((1 << ROLE_BITS) - 1)) as Role;
}
