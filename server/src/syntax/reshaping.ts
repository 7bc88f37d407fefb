/** Methods of Module and Object that change which methods an object has. */
export const RESHAPING_METHODS: ReadonlySet<string> = new Set([
  "include", "extend", "prepend", "append_features", "prepend_features", "extend_object",
  "define_method", "define_singleton_method", "alias_method", "module_function",
  "attr", "attr_reader", "attr_writer", "attr_accessor",
  "class_eval", "module_eval", "class_exec", "module_exec", "instance_eval", "instance_exec", "eval",
  "const_set", "class_variable_set",
  "def_delegator", "def_delegators", "def_instance_delegator", "def_instance_delegators", "def_single_delegator", "def_single_delegators",
  "delegate", "delegate_missing_to", "class_attribute",
  "mattr_reader", "mattr_writer", "mattr_accessor", "cattr_reader", "cattr_writer", "cattr_accessor",
]);

export const SEND_METHODS: ReadonlySet<string> = new Set(["send", "__send__", "public_send"]);
