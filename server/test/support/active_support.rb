# The macros of ActiveSupport that the fixtures use, with the behaviour that Rails documents, so that tests need no gems.
module ActiveSupport
  module Concern
    class MultipleIncludedBlocks < StandardError; end

    def included(host = nil, &block) = host ? super : remember_block(:include, block)
    def prepended(host = nil, &block) = host ? super : remember_block(:prepend, block)

    def class_methods(&block)
      const_set(:ClassMethods, Module.new) unless const_defined?(:ClassMethods, false)
      self::ClassMethods.module_eval(&block)
    end

    def append_features(host) = hand_over(host, :include) { super(host) }
    def prepend_features(host) = hand_over(host, :prepend) { super(host) }

    protected

    def waiting_concerns = (@waiting_concerns ||= [])

    private

    def concern_blocks = (@concern_blocks ||= {})

    def remember_block(verb, block)
      first = concern_blocks[verb] ||= block
      raise MultipleIncludedBlocks, "a Concern takes one #{verb} block" if first.source_location != block.source_location
    end

    def hand_over(host, verb)
      return host.waiting_concerns.insert(verb == :include ? -1 : 0, self) if host.is_a?(Concern)
      return if host < self

      waiting_concerns.each { |concern| host.send(verb, concern) }
      yield
      host.singleton_class.send(verb, const_get(:ClassMethods)) if const_defined?(:ClassMethods) && verb == :prepend
      host.extend(const_get(:ClassMethods)) if const_defined?(:ClassMethods) && verb == :include
      host.class_eval(&concern_blocks[verb]) if concern_blocks[verb]
    end
  end
end

class Module
  def mattr_reader(*names, **options, &block) = define_module_attributes(names, [:reader], **options, &block)
  def mattr_writer(*names, **options, &block) = define_module_attributes(names, [:writer], **options, &block)
  def mattr_accessor(*names, **options, &block) = define_module_attributes(names, %i[reader writer], **options, &block)
  alias cattr_reader mattr_reader
  alias cattr_writer mattr_writer
  alias cattr_accessor mattr_accessor

  def delegate(*names, to:, prefix: nil, **)
    names.each do |name|
      define_method(prefix ? "#{prefix == true ? to : prefix}_#{name}" : name) do |*args, **options, &block|
        (to.start_with?("@") ? instance_variable_get(to) : send(to)).public_send(name, *args, **options, &block)
      end
    end
  end

  private

  def define_module_attributes(names, roles, default: nil, **options)
    holder = self
    names.product(roles) do |name, role|
      variable = :"@@#{name}"
      initial = default.nil? && block_given? ? yield : default
      class_variable_set(variable, initial) unless initial.nil? && class_variable_defined?(variable)
      on_instances = options.fetch(:"instance_#{role}", true) && options.fetch(:instance_accessor, true)
      [singleton_class, (self if on_instances)].compact.each do |side|
        next side.define_method(name) { holder.class_variable_get(variable) } if role == :reader

        side.define_method(:"#{name}=") { |value| holder.class_variable_set(variable, value) }
      end
    end
  end
end

class Class
  def class_attribute(*names, default: nil, instance_accessor: true, instance_reader: instance_accessor, instance_writer: instance_accessor, **)
    names.each do |name|
      define_singleton_method(:"#{name}=") { |value| define_singleton_method(name) { value } }
      define_singleton_method(:"#{name}?") { !!public_send(name) }
      public_send(:"#{name}=", default)
      define_method(name) { instance_variable_defined?(:"@#{name}") ? instance_variable_get(:"@#{name}") : self.class.public_send(name) } if instance_reader
      attr_writer name if instance_writer
    end
  end
end
