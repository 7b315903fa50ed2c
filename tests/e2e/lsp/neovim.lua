-- Drives Neovim's own client as a user would. An error ends the script before it can quit with the status 0.
local function await(what, condition)
  assert(vim.wait(60000, condition, 10), 'waited in vain for ' .. what)
end

local buffer = vim.api.nvim_get_current_buf()
local config = { name = 'lr1', cmd = { vim.env.LR1, 'lsp' }, root_dir = vim.fn.getcwd() }
if vim.lsp.start then
  vim.lsp.start(config)
else
  vim.lsp.buf_attach_client(buffer, vim.lsp.start_client(config))
end

await('the conflict', function()
  return vim.inspect(vim.diagnostic.get(buffer)):find('shift/reduce conflict on', 1, true) ~= nil
end)
vim.ui.select = function(actions, _, choose) choose(actions[1], 1) end
vim.fn.search('"if"')
vim.lsp.buf.code_action()
await('the conflict to go', function() return #vim.diagnostic.get(buffer) == 0 end)

vim.fn.search('GO')
vim.lsp.buf.rename('RUN')
await('the new name', function() return vim.fn.search('RUN', 'n') > 0 end)
vim.cmd('wall')
vim.cmd('qall')
