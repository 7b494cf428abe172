// libFuzzer's entry. The program's name, fuzz-TARGET, chooses the target.
#include <cstdint>

#include "targets.hpp"

namespace {
std::string_view target;
}

extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** arguments) {
  const std::string_view program = (*arguments)[0];
  target = program.substr(program.rfind('-') + 1);
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  troth::fuzz::run_target(target, {reinterpret_cast<const char*>(bytes), size});
  return 0;
}
