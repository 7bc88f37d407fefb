# Runs programs that are given as text, one after another, and takes away what each one defined. See ruby.ts.
%w[json stringio forwardable singleton set delegate ostruct].each { |library| require library }
$VERBOSE = nil

module FixtureRunner
  CORE = [BasicObject, Kernel, Object, Module, Class, String, Array, Hash, Integer, Comparable, Enumerable, Exception].freeze

  class << self
    def provide_active_support(source)
      RubyVM::InstructionSequence.compile(source, "active_support.rb").eval
      @clean = fingerprint
      GC.start
    end

    def run(json)
      @files = JSON.parse(json).transform_keys { |path| "/project/#{path}" }
      @loaded = []
      constants = Object.constants(false)
      $stdout = StringIO.new
      error = attempt
      (Object.constants(false) - constants).each { |name| Object.send(:remove_const, name) }
      JSON.generate({ output: $stdout.string, error: error, reusable: fingerprint == @clean }.compact)
    ensure
      $stdout = STDOUT
    end

    # Nil if the program has no such file.
    def load_file(path)
      path = path.delete_suffix(".rb") + ".rb" unless @files.key?(path)
      return unless @files.key?(path)
      return false if @loaded.include?(path)

      @loaded << path
      RubyVM::InstructionSequence.compile(@files[path].delete_prefix("\uFEFF"), path, path).eval
      true
    end

    def source_of(path) = @files&.[](path)

    private

    def attempt
      (@files.key?("/project/main.rb") ? ["/project/main.rb"] : @files.keys).each { |path| load_file(path) }
      nil
    rescue Exception => e
      "#{e.class}: #{e.message}"
    end

    def fingerprint
      (CORE + CORE.map(&:singleton_class) + [TOPLEVEL_BINDING.receiver.singleton_class]).map do |mod|
        [mod.ancestors, mod.instance_methods(false), mod.private_instance_methods(false), mod.class_variables]
      end
    end
  end
end

module Kernel
  alias fixture_require require

  def require(feature)
    return true if feature.start_with?("active_support")

    loaded = FixtureRunner.load_file("/project/lib/#{feature}")
    loaded.nil? ? fixture_require(feature) : loaded
  end

  def require_relative(feature)
    path = File.expand_path(feature, File.dirname(caller_locations(1, 1).first.path))
    loaded = FixtureRunner.load_file(path)
    loaded.nil? ? fixture_require(path) : loaded
  end

  private :require, :require_relative, :fixture_require
end

File.define_singleton_method(:read) { |path, *rest, **options| FixtureRunner.source_of(path) || super(path, *rest, **options) }

FixtureRunner
