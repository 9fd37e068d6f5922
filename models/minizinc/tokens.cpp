#include "ruta/models/minizinc/tokens.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>
#include <set>
#include <sstream>

namespace ruta::models {
namespace {

std::size_t length_of_token(std::string_view text) {
  const auto through = [&](std::string_view end, std::size_t from) {
    return std::min(text.find(end, from), text.size() - end.size()) + end.size();
  };
  if (text.starts_with('%')) return through("\n", 0);
  if (text.starts_with("/*")) return through("*/", 2);
  if (text.starts_with('"')) {
    std::size_t end = 1;
    while (end < text.size() && text[end] != '"') end += text[end] == '\\' ? 2 : 1;
    return std::min(end + 1, text.size());
  }
  for (const std::string_view sign :
       {"<->", "->", "<-", "/\\", "\\/", "==", "!=", "<=", ">=", "::", "..", "++"}) {
    if (text.starts_with(sign)) return sign.size();
  }
  const auto is_of_word = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
  return std::max<std::size_t>(1, std::ranges::find_if_not(text, is_of_word) - text.begin());
}

// NOLINTNEXTLINE(misc-no-recursion): no file is read twice.
void add_tokens(const std::filesystem::path& file, std::vector<Token>& tokens,
                std::set<std::filesystem::path>& seen) {
  std::error_code error;
  if (!is_regular_file(file, error) || !seen.insert(canonical(file, error)).second) return;
  std::ostringstream content;
  content << std::ifstream(file, std::ios::binary).rdbuf();
  std::vector<std::filesystem::path> included;
  std::string_view rest = content.view();
  for (std::ptrdiff_t line = 1; !rest.empty();) {
    const std::string_view token = rest.substr(0, length_of_token(rest));
    if (static_cast<unsigned char>(token[0]) > ' ' && token[0] != '%' && !token.starts_with("/*")) {
      if (!tokens.empty() && tokens.back().text == "include" && token != R"("ruta.mzn")")
        included.push_back(file.parent_path() / token.substr(1, token.size() - 2));
      tokens.push_back({std::string(token), fmt::format("{}:{}", file.string(), line)});
    }
    line += std::ranges::count(token, '\n');
    rest.remove_prefix(token.size());
  }
  tokens.push_back({";"});
  for (const std::filesystem::path& other : included) add_tokens(other, tokens, seen);
}

}  // namespace

std::vector<Token> tokens_of(const std::filesystem::path& model) {
  std::vector<Token> tokens;
  std::set<std::filesystem::path> seen;
  add_tokens(model, tokens, seen);
  return tokens;
}

}  // namespace ruta::models
