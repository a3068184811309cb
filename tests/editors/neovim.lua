-- Drives the server from Neovim's own client, set up as the manual says.
-- Usage: nvim --clean -l neovim.lua MANUAL FILE, with cargo-modelica on the PATH.

local manual, file = arg[1], arg[2]
local setup = table.concat(vim.fn.readfile(manual), "\n"):match("```lua\n(.-)```")
vim.cmd("filetype on")
assert(load(setup))()
vim.cmd.edit(vim.fn.fnameescape(file))

local function wait(what, holds)
  assert(vim.wait(60000, holds, 20), what .. ": " .. vim.inspect(vim.diagnostic.get(0)))
  io.write(what, "\n")
end

local function line(number)
  return vim.fn.getline(number)
end

local function go_to(number, text)
  vim.api.nvim_win_set_cursor(0, { number, line(number):find(text, 1, true) - 1 })
end

local function finding()
  return vim.diagnostic.get(0)[1]
end

local function act(title)
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return vim.startswith(action.title, title)
    end,
  })
end

wait("inferred units are hinted", function()
  local hints = vim.lsp.inlay_hint.get({ bufnr = 0 })
  return #hints == 2 and hints[1].inlay_hint.label == ": W"
end)

vim.fn.setline(8, "  /* ρ 😀 */ drag = 0.5*rho*area*v;")
wait("an unsaved slip is found", finding)
local found = finding()
assert(found.code == "unit-mismatch" and found.lnum == 7)
assert(line(8):sub(found.col + 1, found.end_col) == "drag = 0.5*rho*area*v")

go_to(8, "area")
vim.lsp.buf.definition()
wait("a name leads to its declaration", function()
  return vim.deep_equal(vim.api.nvim_win_get_cursor(0), { 2, line(2):find("area") - 1 })
end)

vim.fn.setline(8, "  drag = pressure*area;")
wait("the finding goes with the slip", function()
  return not finding()
end)

go_to(5, "power")
act("Declare the inferred unit")
wait("an inferred unit is declared", function()
  return line(5) == '  Real power(unit="W"), pressure;'
end)

go_to(4, "v(")
vim.lsp.buf.hover()
wait("a hover shows a value in its display unit", function()
  local popup = vim.b.lsp_floating_preview
  local lines = popup and vim.api.nvim_buf_get_lines(vim.api.nvim_win_get_buf(popup), 0, -1, true)
  return lines and table.concat(lines):find("25 m/s = 90 km/h", 1, true) ~= nil
end)
