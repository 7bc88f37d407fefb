/**
 * The two aliases that ActiveSupport's `alias_method_chain :save, :audit` made before Rails 5: `save_without_audit`
 * keeps the original, and `save_with_audit` takes its place. Undefined for any other call.
 */
export function chainedNames(call: string, names: readonly string[]): { saved: string; wrapper: string } | undefined {
  const [target, feature] = names;
  if (call !== "alias_method_chain" || !target || !feature) return undefined;
  const [, stem = "", mark = ""] = /^(.*?)([?!=]?)$/.exec(target) ?? [];
  return { saved: `${stem}_without_${feature}${mark}`, wrapper: `${stem}_with_${feature}${mark}` };
}
