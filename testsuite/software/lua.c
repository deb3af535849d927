/* Embeds Lua 5.4 and runs a script that covers tables, strings, closures, metatables and the collector. */
#include <stdio.h>
#include <stdlib.h>

#include "lauxlib.h"
#include "lua.h"
#include "lualib.h"

static const char workload[] =
    "local scale = ...\n"
    "local seed = 1\n"
    "local function random(n)\n"
    "  seed = (seed * 1103515245 + 12345) & 0x7fffffff\n"
    "  return (seed >> 8) % n + 1\n"
    "end\n"
    "local function fib(n) if n < 2 then return n end return fib(n - 1) + fib(n - 2) end\n"
    "local function tree(depth) return depth == 0 and {} or {tree(depth - 1), tree(depth - 1)} end\n"
    "local function size(t) return t[1] and 1 + size(t[1]) + size(t[2]) or 1 end\n"
    "local Point = {}\n"
    "Point.__index = Point\n"
    "local function point(x, y) return setmetatable({x = x, y = y}, Point) end\n"
    "function Point.__add(a, b) return point(a.x + b.x, a.y + b.y) end\n"
    "function Point:length() return math.sqrt(self.x * self.x + self.y * self.y) end\n"
    "local tasks = {}\n"
    "function tasks.calls(round) return fib(14 + round % 3) end\n"
    "function tasks.trees() return size(tree(7)) end\n"
    "function tasks.objects()\n"
    "  local at = point(0, 0)\n"
    "  for i = 1, 150 do at = at + point(random(9) / 4, i % 3 - 1) end\n"
    "  return math.floor(at:length())\n"
    "end\n"
    "function tasks.sieve(round)\n"
    "  local composite, count = {}, 0\n"
    "  for i = 2, 1500 + round % 100 do\n"
    "    if not composite[i] then\n"
    "      count = count + 1\n"
    "      for j = i * i, 1600, i do composite[j] = true end\n"
    "    end\n"
    "  end\n"
    "  return count\n"
    "end\n"
    "function tasks.sorting()\n"
    "  local keys = {}\n"
    "  for i = 1, 120 do keys[i] = random(10000) end\n"
    "  table.sort(keys, function(a, b) return a > b end)\n"
    "  return keys[1] - keys[#keys] + select('#', table.unpack(keys, 1, 20))\n"
    "end\n"
    "function tasks.strings()\n"
    "  local words, counts, total = {}, {}, 0\n"
    "  for i = 1, 100 do words[i] = string.char(96 + random(6), 96 + random(6)):rep(random(3)) end\n"
    "  local text = table.concat(words, ' ')\n"
    "  for word in text:gmatch('%a+') do counts[word] = (counts[word] or 0) + 1 end\n"
    "  for word, count in pairs(counts) do total = total + #word * count * count end\n"
    "  local swapped, swaps = text:gsub('(a)(%l)', '%2%1')\n"
    "  return total + swaps + swapped:upper():byte(-1) + #('%5.2f %x %q'):format(total / 7, total, words[1])\n"
    "end\n"
    "function tasks.compiling(round)\n"
    "  local chunk = load('local n = ... return function(k) n = n + k * ' .. round .. ' return n end')\n"
    "  local add = load(string.dump(chunk), 'dumped', 'b')(3)\n"
    "  for k = 1, 200 do add(k) end\n"
    "  return add(0) + string.unpack('<i4', string.pack('<i4', -round))\n"
    "end\n"
    "local names = {}\n"
    "for name in pairs(tasks) do names[#names + 1] = name end\n"
    "table.sort(names)\n"
    "for _, name in ipairs(names) do\n"
    "  local sum = 0\n"
    "  for round = 1, scale do sum = sum + tasks[name](round) end\n"
    "  print(name, sum)\n"
    "end\n"
    "print(2^53, 7 // 2, -7 % 3, 1e100, math.mininteger, tonumber('0x1p4'), ('%.3f'):format(math.exp(1)))\n";

#ifdef __wasm__
/* The WebAssembly interpreters in the race have neither `longjmp` nor the calls that `io` and `os` make. */
static const char unwinding[] = "";

static void open_libraries(lua_State *L) {
    luaL_requiref(L, LUA_GNAME, luaopen_base, 1);
    luaL_requiref(L, LUA_TABLIBNAME, luaopen_table, 1);
    luaL_requiref(L, LUA_STRLIBNAME, luaopen_string, 1);
    luaL_requiref(L, LUA_MATHLIBNAME, luaopen_math, 1);
}
#else
/* Prints nothing unless it fails. */
static const char unwinding[] =
    "local ok, thrown = pcall(error, {code = 42})\n"
    "assert(not ok and thrown.code == 42)\n"
    "assert(select(2, pcall(function() return 1 + {} end)):find('arithmetic on a table'))\n"
    "assert(select(2, load('return +')):find('unexpected symbol'))\n"
    "local function deep() return string.gsub('x', '.', deep) end\n"
    "assert(select(2, pcall(deep)):find('overflow'))\n"
    "local sum = 0\n"
    "for n in coroutine.wrap(function() for i = 1, 10 do coroutine.yield(i * i) end end) do sum = sum + n end\n"
    "assert(sum == 385)\n"
    "local closed, collected\n"
    "do local _ <close> = setmetatable({}, {__close = function() closed = true end}) end\n"
    "setmetatable({}, {__gc = function() collected = true end})\n"
    "collectgarbage()\n"
    "assert(closed and collected and utf8.len(utf8.char(233, 8364)) == 2)\n"
    "assert(os.date('!%Y-%m-%d', 86400 * 365) == '1971-01-01' and io.type(io.stdout) == 'file')\n";

static void open_libraries(lua_State *L) { luaL_openlibs(L); }
#endif

static void run(lua_State *L, const char *script, int scale) {
    int status = luaL_loadstring(L, script);
    if (status == LUA_OK) {
        lua_pushinteger(L, scale);
        status = lua_pcall(L, 1, 0, 0);
    }
    if (status != LUA_OK) {
        fprintf(stderr, "%s\n", lua_tostring(L, -1));
        exit(1);
    }
}

int main(int argc, char **argv) {
    int scale = argc > 1 ? atoi(argv[1]) : 100;
    lua_State *L = luaL_newstate();
    open_libraries(L);
    run(L, workload, scale);
    run(L, unwinding, scale);
    lua_close(L);
    return 0;
}
