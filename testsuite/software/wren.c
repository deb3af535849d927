/* Runs a Wren script of objects, closures, maps, strings and fibers, with the collector at work. */
#include <stdio.h>

#include "wren.h"

static const char script[] =
    "class Tree {\n"
    "  construct new(depth) {\n"
    "    if (depth > 0) _children = [Tree.new(depth - 1), Tree.new(depth - 1)]\n"
    "  }\n"
    "  size { _children ? 1 + _children[0].size + _children[1].size : 1 }\n"
    "}\n"
    "class Account {\n"
    "  construct new(balance) { _balance = balance }\n"
    "  balance { _balance }\n"
    "  add(amount) { _balance = _balance + amount }\n"
    "}\n"
    "class Savings is Account {\n"
    "  construct new(balance) { super(balance) }\n"
    "  add(amount) { super(amount < 0 ? amount - 1 : amount) }\n"
    "}\n"
    "class Work {\n"
    "  static random(limit) {\n"
    "    __seed = ((__seed || 1) * 16807) % 2147483647\n"
    "    return __seed % limit\n"
    "  }\n"
    "  static transfers {\n"
    "    var accounts = (0...20).map {|i| i % 3 == 0 ? Savings.new(500) : Account.new(500) }.toList\n"
    "    for (i in 1..250) {\n"
    "      accounts[random(20)].add(-i)\n"
    "      accounts[i % 20].add(i)\n"
    "    }\n"
    "    return accounts.map {|it| it.balance }.where {|it| it > 0 }.reduce(0) {|a, b| a + b }\n"
    "  }\n"
    "  static sort(list) {\n"
    "    if (list.count < 2) return list\n"
    "    var rest = list[1..-1]\n"
    "    var less = sort(rest.where {|it| it < list[0] }.toList)\n"
    "    return less + [list[0]] + sort(rest.where {|it| it >= list[0] }.toList)\n"
    "  }\n"
    "  static median { sort((0..100).map {|i| random(1000) }.toList)[50] }\n"
    "  static words {\n"
    "    var syllables = [\"ri\", \"ver\", \"po\", \"ol\", \"fall\", \"mill\", \"race\", \"dam\"]\n"
    "    var counts = {}\n"
    "    for (i in 1..300) {\n"
    "      var word = \"%(syllables[random(8)])-%(syllables[random(8)])\"\n"
    "      counts[word] = (counts[word] || 0) + 1\n"
    "    }\n"
    "    return counts.keys.where {|word| counts[word] > 4 }.join(\" \").count\n"
    "  }\n"
    "  static hailstones(n) {\n"
    "    var source = Fiber.new {\n"
    "      while (n > 1) Fiber.yield(n = n % 2 == 0 ? n / 2 : 3 * n + 1)\n"
    "    }\n"
    "    var steps = 0\n"
    "    while (source.call()) steps = steps + 1\n"
    "    return steps\n"
    "  }\n"
    "}\n"
    "var measure = Fn.new {|name, task|\n"
    "  System.print(\"%(name): %((0...Scale).reduce(0) {|sum, round| sum + task.call() })\")\n"
    "}\n"
    "measure.call(\"trees\") { Tree.new(8).size }\n"
    "measure.call(\"transfers\") { Work.transfers }\n"
    "measure.call(\"medians\") { Work.median }\n"
    "measure.call(\"words\") { Work.words }\n"
    "measure.call(\"hailstones\") { (1..5).reduce(0) {|sum, i| sum + Work.hailstones(Work.random(9999)) } }\n"
    "System.print(Fiber.new { Tree.new(0).height }.try())\n";

static void print(WrenVM *vm, const char *text) {
    fputs(text, stdout);
}

static void report(WrenVM *vm, WrenErrorType type, const char *module, int line, const char *message) {
    fprintf(stderr, "line %d: %s\n", line, message);
}

int main(int argc, char **argv) {
    WrenConfiguration configuration;
    wrenInitConfiguration(&configuration);
    configuration.writeFn = print;
    configuration.errorFn = report;
    WrenVM *vm = wrenNewVM(&configuration);
    char scale[32];
    snprintf(scale, sizeof scale, "var Scale = %d", argc > 1 ? atoi(argv[1]) : 100);
    if (wrenInterpret(vm, scale) != WREN_RESULT_SUCCESS || wrenInterpret(vm, script) != WREN_RESULT_SUCCESS)
        return 1;
    wrenFreeVM(vm);
    return 0;
}
