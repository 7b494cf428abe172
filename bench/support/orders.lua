-- For wrk: each request is a line of an order file, drawn at random. A request to /v1/orders gets an id of its own.
local bodies, quotes, count = {}, {}, 0

local function cells_of(line)
  local cells = {}
  for cell in (line:gsub("\r", "") .. ","):gmatch("([^,]*),") do cells[#cells + 1] = cell end
  return cells
end

function init(arguments)
  local lines = io.lines(arguments[1])
  local titles = cells_of(lines())
  for line in lines do
    if #bodies == 0 or math.random(8) == 1 then
      local members = {}
      for n, cell in ipairs(cells_of(line)) do
        if titles[n] ~= "order" and cell ~= "" then members[#members + 1] = string.format('"%s": "%s"', titles[n], cell) end
      end
      bodies[#bodies + 1] = table.concat(members, ", ") .. "}"
      quotes[#bodies] = wrk.format("POST", nil, nil, "{" .. bodies[#bodies])
    end
  end
end

function request()
  if wrk.path == "/v1/quotes" then return quotes[math.random(#quotes)] end
  count = count + 1
  return wrk.format("POST", nil, nil, '{"order": "W' .. count .. '", ' .. bodies[math.random(#bodies)])
end
