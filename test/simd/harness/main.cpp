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

/// Written ahead of each variant, because a signal handler cannot format text.
char last_words[200];

#ifndef __wasm__
void on_fault(int /*signal*/) {
  _exit(write(STDOUT_FILENO, last_words, std::strlen(last_words)) < 0 ? 3 : 2);
}
#endif

const Variant* scalar_reference(const Variant& variant) {
  const Suite& first = *entries()->suite;
  if (!kTests[variant.test].lanewise || variant.lanes == 1 || std::strcmp(first.target, "scalar") != 0)
    return nullptr;
  const std::span variants(first.variants, first.count);
  const auto found =
      std::find_if(variants.begin(), variants.end(), [&](Variant each) { return each.test == variant.test; });
  return found == variants.end() ? nullptr : &*found;
}

bool conforms(const Suite& suite, const Variant& variant, uint64_t seed, int rounds) {
  const Test& test = kTests[variant.test];
  std::snprintf(last_words, sizeof last_words, "FAIL %s on %s, %d lanes: touched an unreadable page\n",
                test.name, suite.target, variant.lanes);
  Random random(seed + variant.test);
  const Variant* scalar = scalar_reference(variant);
  for (int number = 0, left = rounds; left > 0; number++) {
    Trial trial(suite, variant, number, random);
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
      std::printf("%s: %zu variants compiled, not run on this CPU\n", suite.target, suite.count);
      continue;
    }
    size_t passed = 0;
    for (const Variant& variant : std::span(suite.variants, suite.count)) {
      if (conforms(suite, variant, seed, rounds)) passed++;
    }
    std::printf("%s: %zu of %zu variants passed\n", suite.target, passed, suite.count);
    all_passed = all_passed && passed == suite.count;
  }
  return all_passed ? 0 : 1;
}
