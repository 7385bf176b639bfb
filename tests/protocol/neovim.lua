-- What a user does in Neovim, on the open file. It ends with status 0 after saving what it saw to $SEEN.
local seen = {}

local function wait(what, condition)
  assert(vim.wait(120000, condition, 20), "waited in vain for " .. what)
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), "\n") .. "\n"
end

local function session()
  wait("a diagnostic", function() return #vim.diagnostic.get(0) > 0 end)
  local diagnostic = vim.diagnostic.get(0)[1]
  seen.underlined = vim.api.nvim_buf_get_lines(0, diagnostic.lnum, diagnostic.lnum + 1, true)[1]
    :sub(diagnostic.col + 1, diagnostic.end_col)

  vim.cmd([[silent %substitute/ + u\[n+2\]^2//]])
  wait("the diagnostic to go", function() return #vim.diagnostic.get(0) == 0 end)

  vim.api.nvim_win_set_cursor(0, { 2, 2 })
  local params = { textDocument = { uri = vim.uri_from_bufnr(0) }, position = { line = 1, character = 2 } }
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/hover", params, 120000))
  seen.hover = answer.result.contents.value

  -- A script has no keystrokes to close a step of undo.
  vim.cmd("let &undolevels = &undolevels")
  vim.ui.select = function(actions, _, choose) choose(actions[1]) end
  vim.lsp.buf.code_action()
  wait("the solutions", function() return text():find("solution") end)
  seen.solved = text()

  vim.cmd("silent undo")
  seen.undone = text()
  vim.fn.writefile({ vim.json.encode(seen) }, vim.env.SEEN)
end

local succeeded, failure = pcall(session)
if not succeeded then
  io.stderr:write(failure)
end
vim.cmd(succeeded and "quitall!" or "cquit")
