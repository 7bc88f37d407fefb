-- Runs in a headless Neovim that has the documented set-up, and prints what a user would see as JSON.
local seen = {}

local function wait_for(what, condition)
  assert(vim.wait(30000, condition, 20), "timed out waiting for " .. what)
end

local function request(method, params)
  local _, response = next(assert(vim.lsp.buf_request_sync(0, method, params, 30000)))
  return response.result
end

local function at(line, column)
  vim.api.nvim_win_set_cursor(0, { line, column })
  return vim.lsp.util.make_position_params(0, "utf-16")
end

local function errors()
  return vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR })
end

local function drive()
  vim.cmd("edit app/order.rb")
  wait_for("the error", function() return #errors() > 0 end)
  local finding = errors()[1]
  seen.error = { line = finding.lnum + 1, code = finding.code }
  seen.hover = request("textDocument/hover", at(1, 7)).contents.value
  seen.definition = request("textDocument/definition", at(5, 3))[1].uri
  local references = vim.tbl_extend("force", at(5, 3), { context = { includeDeclaration = false } })
  seen.references = vim.tbl_map(function(place) return place.uri:match("[^/]+$") end, request("textDocument/references", references))
  table.sort(seen.references)

  local cursor = at(finding.lnum + 1, finding.col)
  local range = { start = cursor.position, ["end"] = cursor.position }
  for _, action in ipairs(request("textDocument/codeAction", { textDocument = cursor.textDocument, range = range, context = { diagnostics = {} } })) do
    if action.title:find("ClassMethods") then
      vim.lsp.util.apply_workspace_edit(action.edit, "utf-16")
      break
    end
  end
  vim.cmd("silent wall")
  wait_for("the error to go", function() return #errors() == 0 end)
end

local ok, failure = pcall(drive)
io.stdout:write(vim.fn.json_encode(ok and seen or { failure = failure }))
vim.cmd("qall!")
