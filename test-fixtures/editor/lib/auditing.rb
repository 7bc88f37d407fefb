# Keeps a trail of saves.
module Auditing
  def self.included(base)
    base.extend(ClassMethods)
  end

  module ClassMethods
    def audit(*fields)
      @audited = fields
    end
  end

  def save
    puts "saving #{self.class}"
    super
  end
end
