import type { Method } from "../../graph/method";
import type { CallNode } from "../../syntax/nodes";
import { goesToRails } from "./source";

/** Rails' methods that yield to their block, and so leave its `self` alone. */
const YIELDING: ReadonlySet<string> = new Set(
  `transaction with_lock find_each find_in_batches in_batches unscoped scoping no_touching suppress uncached
  connected_to while_preventing_writes with_connection after_all_transactions_commit
  respond_to http_cache_forever send_stream authenticate_or_request_with_http_basic authenticate_with_http_basic
  authenticate_or_request_with_http_token authenticate_with_http_token
  content_tag capture content_for link_to button_to form_with form_for form_tag fields_for field_set_tag label_tag
  button_tag with_output_buffer use_zone with_locale instrument tagged benchmark index_by index_with in_groups_of
  assert_difference assert_no_difference assert_changes assert_no_changes assert_nothing_raised assert_emails
  assert_no_emails assert_enqueued_jobs assert_no_enqueued_jobs assert_enqueued_with assert_enqueued_emails
  assert_broadcasts assert_no_broadcasts perform_enqueued_jobs travel travel_to freeze_time`.split(/\s+/),
);

/** `format.html { ... }` in `respond_to do |format|`, and `tag.div { ... }`, whose methods are made as they are called. */
function isOnBuilder({ receiver }: CallNode): boolean {
  if (receiver?.kind === "local") return receiver.name === "format";
  return receiver?.kind === "call" && receiver.name === "tag" && !receiver.receiver && receiver.args.length === 0;
}

/** Whether a call goes to a method of Rails that only yields. `callees` are its methods in the graph, if any. */
export function railsYields(node: CallNode, name: string, callees: readonly (Method | undefined)[]): boolean {
  // Without a parameter, the block of `with_options` runs on an object that passes each call on to the receiver.
  const isYielding = YIELDING.has(name) || isOnBuilder(node) || (name === "with_options" && !node.receiver);
  return isYielding && callees.every(goesToRails);
}
