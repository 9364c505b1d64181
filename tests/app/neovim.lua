-- Uses each feature of the language server from Neovim, with the set-up that users copy. Prints TAP.
local folder = vim.fn.tempname()
vim.fn.mkdir(folder, 'p')

local function write(name, text)
  vim.fn.writefile(vim.split(text, '\n'), folder .. '/' .. name)
end

write('Shapes.hpl', [[
collection Shapes

  // The area of a square.
  Natural value area of Natural side is (side × side)]])
write('main.hpl', [[
collection Main

  imports
    service Console from Environment
    value text from Environment
    value area from Shapes

  process main is
    {
      interface
        client of Console

      {{{ say it
      send ("😀" + text of ( area of ( 3 ) )) to Console
      }}}
    }]])
write('shop.hdl', 'network\n  Sale > Till, Ledger\n  Refund>Till, Ledger')

local function open(name)
  vim.cmd('hide edit ' .. vim.fn.fnameescape(folder .. '/' .. name))
  assert(vim.wait(60000, function()
    local _, client = next(vim.lsp.buf_get_clients(0))
    return client and client.initialized
  end))
end

local function text()
  return table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), '\n')
end

local function go_to(pattern)
  vim.cmd('normal! gg')
  assert(vim.fn.search(pattern) > 0)
end

local function ask(method, extra)
  local params = vim.tbl_extend('force', vim.lsp.util.make_position_params(), extra or {})
  local _, reply = next(vim.lsp.buf_request_sync(0, 'textDocument/' .. method, params, 60000))
  assert(not reply.error, vim.inspect(reply.error))
  return reply.result
end

local function await_errors(count)
  assert(vim.wait(60000, function()
    return #vim.diagnostic.get(0, { severity = vim.diagnostic.severity.ERROR }) == count
  end), vim.inspect(vim.diagnostic.get(0)))
end

local function same(found, wanted)
  assert(vim.deep_equal(found, wanted), vim.inspect(found) .. ' is not ' .. vim.inspect(wanted))
end

local tests = {
  { 'a breach is shown, and its fix mends it', function()
    open('shop.hdl')
    await_errors(1)
    local line = vim.diagnostic.get(0)[1].lnum
    local at = { line = line, character = 0 }
    local actions = ask('codeAction', { range = { start = at, ['end'] = at }, context = { diagnostics = {} } })
    vim.lsp.util.apply_workspace_edit(actions[1].edit, 'utf-16')
    await_errors(0)
  end },
  { 'formatting', function()
    vim.lsp.buf.formatting_sync({}, 60000)
    assert(text():find('Refund > Till'))
  end },
  { 'hover after an astral character', function()
    open('main.hpl')
    go_to('area of')
    local hover = ask('hover')
    assert(hover.contents.value:find('The area of a square.', 1, true))
    same(hover.range.start, { line = 13, character = 29 })
  end },
  { 'definition', function()
    local place = ask('definition')
    same({ vim.fn.fnamemodify(place.uri, ':t'), place.range.start.line }, { 'Shapes.hpl', 3 })
  end },
  { 'references', function()
    same(#ask('references', { context = { includeDeclaration = true } }), 3)
  end },
  { 'symbols', function()
    local symbols = ask('documentSymbol')
    same({ symbols[1].name, symbols[1].children[1].name }, { 'main', 'Console' })
  end },
  { 'folding ranges', function()
    local ranges = ask('foldingRange')
    same(ranges[#ranges], { startLine = 12, endLine = 14, kind = 'region' })
  end },
  { 'completion', function()
    go_to('ea of')
    same(ask('completion')[1].label, 'area')
  end },
  { 'rename from the imported file', function()
    open('Shapes.hpl')
    go_to('value \\zsarea')
    vim.lsp.util.apply_workspace_edit(ask('rename', { newName = 'größe' }), 'utf-16')
    open('main.hpl')
    assert(text():find('text of ( größe of ( 3 ) )', 1, true))
  end },
  { 'an unsaved edit of an import counts at once', function()
    open('Shapes.hpl')
    vim.cmd('%s/größe/gone/')
    ask('foldingRange')
    open('main.hpl')
    await_errors(1)
  end },
  { 'an import that appears on disk is noticed', function()
    write('Uses.hpl', 'collection Uses\n  imports\n    value one from Lib\n  Natural value n is one')
    open('Uses.hpl')
    await_errors(1)
    write('Lib.hpl', 'collection Lib\n  Natural value one is 1')
    await_errors(0)
  end },
  { 'rename follows an import that has changed on disk', function()
    write('Lib.hpl', 'collection Lib\n  Natural value ten is 10\n  Natural value one is 1')
    go_to('is \\zsone')
    vim.lsp.util.apply_workspace_edit(ask('rename', { newName = 'uno' }), 'utf-16')
    open('Lib.hpl')
    same(text(), 'collection Lib\n  Natural value ten is 10\n  Natural value uno is 1')
  end },
  { 'formatting keeps a byte order mark and CRLF', function()
    write('dos.hdl', '\239\187\191network\r\n\r\n\r\n\r\n      One>Two\r')
    open('dos.hdl')
    vim.lsp.buf.formatting_sync({}, 60000)
    assert(text():find('^network\n+  One > Two$'), text())
    same({ vim.bo.fileformat, vim.bo.bomb }, { 'dos', true })
  end },
}

io.stdout:write('1..' .. #tests .. '\n')
for number, test in ipairs(tests) do
  local passed, reason = pcall(test[2])
  io.stdout:write(string.format('%sok %d %s\n', passed and '' or 'not ', number, test[1]))
  io.stderr:write(passed and '' or reason .. '\n')
end
vim.cmd('qall!')
