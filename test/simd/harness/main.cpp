// Runs the suites that are linked in and that this CPU can run. Usage: conformance [seed [rounds]]
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <span>
#ifndef __wasm__
#include <csignal>
#endif

#include "trial.h"

namespace conformance {
namespace {

/// Written ahead of each cell, because a signal handler cannot format text.
char last_words[200];

#ifndef __wasm__
void on_fault(int /*signal*/) {
  _exit(write(STDOUT_FILENO, last_words, std::strlen(last_words)) < 0 ? 3 : 2);
}
#endif

const Cell* scalar_reference(const Cell& cell) {
  const Suite& first = *entries()->suite;
  if (!kTests[cell.test].lanewise || cell.lanes == 1 || std::strcmp(first.target, "scalar") != 0)
    return nullptr;
  const std::span cells(first.cells, first.count);
  const auto found =
      std::find_if(cells.begin(), cells.end(), [&](Cell each) { return each.test == cell.test; });
  return found == cells.end() ? nullptr : &*found;
}

bool conforms(const Suite& suite, const Cell& cell, uint64_t seed, int rounds) {
  const Test& test = kTests[cell.test];
  std::snprintf(last_words, sizeof last_words, "FAIL %s on %s, %d lanes: touched an unreadable page\n",
                test.name, suite.target, cell.lanes);
  Random random(seed + cell.test);
  const Cell* scalar = scalar_reference(cell);
  for (int number = 0, left = rounds; left > 0; number++) {
    Trial trial(suite, cell, number, random);
    test.expect(trial);
    if (!trial.passes(scalar)) return false;
    if (!trial.among_edges()) left--;
  }
  return true;
}

}  // namespace

#ifdef __wasm__
/// A trap raises no signal, so the host calls this after one.
[[clang::export_name("report_fault")]] void report_fault() { std::fputs(last_words, stdout); }
#endif

}  // namespace conformance

int main(int argc, char** argv) {
  using namespace conformance;
  const uint64_t seed = argc > 1 ? std::strtoull(argv[1], nullptr, 10) : 1;
  const int rounds = argc > 2 ? std::max(1, std::atoi(argv[2])) : 300;
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
#ifndef __wasm__
  std::signal(SIGSEGV, on_fault);
  std::signal(SIGBUS, on_fault);
#endif

  bool all_passed = true;
  for (const Entry* entry = entries(); entry->suite != nullptr; entry++) {
    const Suite& suite = *entry->suite;
    if (!entry->runs_here) {
      std::printf("%s: %zu cells compiled, not run on this CPU\n", suite.target, suite.count);
      continue;
    }
    size_t passed = 0;
    for (const Cell& cell : std::span(suite.cells, suite.count)) {
      if (conforms(suite, cell, seed, rounds)) passed++;
    }
    std::printf("%s: %zu of %zu cells passed\n", suite.target, passed, suite.count);
    all_passed = all_passed && passed == suite.count;
  }
  return all_passed ? 0 : 1;
}
