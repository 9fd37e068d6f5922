#pragma once

#include <optional>
#include <string>

#include "ruta/io/input/text.hpp"

namespace ruta::io {

/// The bytes as UTF-8, with '\n' line ends, plain spaces and no byte-order mark. Without such a
/// mark or an `encoding` they are Unicode, or else Windows-1252 if they look Western. Errors and
/// notes go to `file`.
std::string decode(std::string bytes, const std::string& encoding, const Text& file);

/// Why decode() would refuse this name of an encoding, if it would.
std::optional<std::string> encoding_fault(const std::string& encoding);

bool is_utf8(std::string bytes);

/// Whether the byte is in the tail of a UTF-8 sequence.
inline bool continues_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

}  // namespace ruta::io
