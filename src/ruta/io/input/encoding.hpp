#pragma once

#include <string>

#include "ruta/io/input/text.hpp"

namespace ruta::io {

/// The bytes as UTF-8, with '\n' line ends, plain spaces and no byte-order mark. Unicode is
/// recognised; anything else is in `encoding`, or in Windows-1252 if that is empty and the text
/// looks Western. Errors and notes go to `file`.
std::string decode(std::string bytes, const std::string& encoding, const Text& file);

/// Whether the byte is in the tail of a UTF-8 sequence.
inline bool continues_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

}  // namespace ruta::io
