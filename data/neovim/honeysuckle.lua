-- Starts `hplc lsp` for Honeysuckle files. Copy this file to ~/.config/nvim/plugin/.
local client

vim.api.nvim_create_autocmd({ 'BufRead', 'BufNewFile' }, {
  pattern = { '*.hpl', '*.hdl' },
  callback = function(event)
    local options = vim.bo[event.buf]
    options.filetype = 'honeysuckle'
    options.commentstring = '// %s'
    options.expandtab = true
    options.shiftwidth = 2
    options.omnifunc = 'v:lua.vim.lsp.omnifunc'
    options.tagfunc = 'v:lua.vim.lsp.tagfunc'
    client = client or vim.lsp.start_client({ name = 'hplc', cmd = { 'hplc', 'lsp' } })
    vim.lsp.buf_attach_client(event.buf, client)
  end,
})
