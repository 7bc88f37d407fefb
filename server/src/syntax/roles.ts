/**
 * What a name stands for where it occurs in an outline. Most questions about a method can be answered from its names
 * and their roles, without decoding it.
 */
export const Role = {
  other: 0,
  /** The text of a string or symbol. */
  literal: 1,
  constant: 2,
  /** The name of a `def`. */
  definition: 3,
  /** A call on something whose class the code never shows, such as a parameter. */
  blindCall: 4,
  selfCall: 5,
  /** `self.class.x` */
  classCall: 6,
  /** `A::B.x` */
  constantCall: 7,
  /** `"text".x`, `[].x` */
  literalCall: 8,
  /** A call on anything else whose class the code may show: `A.new.x`, or a local that holds `A.new`. */
  derivedCall: 9,
  /** An `@x` or `@@x` that is not assigned here. */
  read: 10,
  write: 11,
  /** A write inside a block, where `self` may be another. */
  blockWrite: 12,
  assignedLocal: 13,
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
export const SIGHTED_CALLS: Roles = rolesOf(Role.selfCall, Role.classCall, Role.constantCall, Role.literalCall, Role.derivedCall);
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
