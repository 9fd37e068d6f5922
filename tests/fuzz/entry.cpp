#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "readers.hpp"
#include "ruta/problem/errors.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    ruta::fuzz::RUTA_FUZZ_READER(std::string(data, data + size));
  } catch (const ruta::InputError& error) {
    // A refusal is one line. It starts with the file's name, or in JSON with a member's.
    if (ruta::fuzz::RUTA_FUZZ_READER == ruta::fuzz::problem) return 0;
    const std::string_view message = error.what();
    if (!message.starts_with("fuzzed") || message.find('\n') != message.npos) std::abort();
  }
  return 0;
}
