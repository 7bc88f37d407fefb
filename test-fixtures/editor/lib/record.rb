class Record
  def save
    @saved = true
  end
end
