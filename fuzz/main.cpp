// libFuzzer's entry. The program's name, fuzz-TARGET, chooses the target.
#include <cstdint>
#include <cstdlib>

#include "seeds.hpp"
#include "targets.hpp"

namespace {
std::string_view chosen;
}

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* bytes, std::size_t size, std::size_t room);

/// The seeds of the routes are written to the folder in TROTH_FUZZ_SEEDS.
extern "C" int LLVMFuzzerInitialize(int* /*count*/, char*** arguments) {
  const std::string_view program = (*arguments)[0];
  chosen = program.substr(program.rfind('-') + 1);
  if (const char* folder = std::getenv("TROTH_FUZZ_SEEDS"); folder != nullptr && chosen == "api") {
    for (const auto& [name, bytes] : troth::fuzz::route_seeds()) troth::io::write_file(folder + ("/" + name), bytes);
  }
  return 0;
}

/// libFuzzer's own changes seldom leave a row or a request whole, so it makes only half of them.
extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* bytes, std::size_t size, std::size_t room, unsigned seed) {
  troth::Random random(seed);
  if (random.chance(0.5)) return LLVMFuzzerMutate(bytes, size, room);
  const std::string input(reinterpret_cast<const char*>(bytes), size);
  return troth::fuzz::mutated(input, input, random).copy(reinterpret_cast<char*>(bytes), room);
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  troth::fuzz::run_target(chosen, {reinterpret_cast<const char*>(bytes), size});
  return 0;
}
