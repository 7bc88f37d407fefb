ActiveRecord::Schema[8.0].define(version: 1) do
  create_table "tickets" do |t|
    t.string "title"
    t.integer "priority"
    t.bigint "requester_id"
    t.datetime "invoiced_at"
  end
end
