import { ancestorsOf } from "../../graph/ancestors";
import { attachedNamespace, type Namespace } from "../../graph/namespace";
import { FORWARDING_BASES } from "../../libraries/habits";

/** For the singleton class of a mailer and the like: the library's base class that passes calls on the class to an instance. */
export function forwardingBaseOf(lookup: Namespace): Namespace | undefined {
  const subject = attachedNamespace(lookup);
  const ancestors = subject ? [...ancestorsOf(subject), ...lookup.segment] : [];
  return ancestors.find(
    ({ name = "", origin, declarations }) =>
      FORWARDING_BASES.test(name) && (origin !== "source" || declarations[0]?.file.role !== "project"),
  );
}
