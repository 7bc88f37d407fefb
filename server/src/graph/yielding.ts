/** Methods that call their block at once, exactly once, and leave its `self` alone. */
export const RUNS_BLOCK_ONCE: ReadonlySet<string> = new Set([
  "tap", "then", "yield_self", "synchronize", "mon_synchronize", "catch", "silence_warnings", "silence_redefinition", "suppress",
]);

/** Methods that call their block any number of times and leave its `self` alone, whatever the receiver. */
export const ITERATORS: ReadonlySet<string> = new Set([
  "each", "each_pair", "each_key", "each_value", "each_with_index", "each_with_object", "each_index", "each_slice", "each_cons",
  "each_char", "each_line", "each_entry", "reverse_each", "with_index", "with_object", "map", "map!", "collect", "collect!", "flat_map",
  "filter_map", "select", "select!", "filter", "reject", "reject!", "find", "detect", "find_all", "find_index", "delete_if", "keep_if",
  "any?", "all?", "none?", "one?", "count", "sum", "inject", "reduce", "group_by", "partition", "sort", "sort_by", "sort_by!", "min_by", "max_by",
  "uniq", "take_while", "drop_while", "to_h", "zip", "times", "upto", "downto", "loop", "fetch", "gsub", "sub", "scan",
  "transform_values", "transform_keys",
]);

export function keepsSelfInBlock(name: string): boolean {
  return ITERATORS.has(name) || RUNS_BLOCK_ONCE.has(name);
}
