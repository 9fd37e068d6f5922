#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace ruta::cli {

/// Writes to standard output at once. Throws InputError if that fails.
void print(std::string_view text);

/// Writes a line to standard error. Control characters, which a user's file may hold and a
/// terminal would obey, are shown as question marks.
void tell(std::string_view line);

// These two name options by their flags.
void tell_warnings(const std::vector<std::string>& warnings);
void tell_notes(const std::vector<std::string>& notes);

/// Whether standard error is a terminal that can rewrite a line.
bool on_terminal();

/// Replaces the terminal's last line, cut to its width. An empty text wipes it.
void show_status(std::string_view text);

}  // namespace ruta::cli
