#include "ruta/io/input/tables/doubts.hpp"

#include <fmt/format.h>

#include "ruta/problem/errors.hpp"

namespace ruta::io {
namespace {

[[noreturn]] void refuse_doubts(std::span<const Doubt> doubts) {
  constexpr std::size_t most_listed = 20;
  Diagnostic first = doubts.front().diagnostic;
  std::vector<std::string> lists_of_roles;
  for (std::size_t index = 0; index < std::min(doubts.size(), most_listed); ++index) {
    const Doubt& it = doubts[index];
    const bool is_elsewhere = index > 0 && it.diagnostic.file != doubts[index - 1].diagnostic.file;
    if (index > 0) first.text += index == 1 ? "; likewise " : ", ";
    if (is_elsewhere) first.text += fmt::format("in {} ", it.diagnostic.file);
    if (index > 0) first.text += it.in_short;
    if (!it.roles.empty() && std::ranges::count(lists_of_roles, it.roles) == 0)
      lists_of_roles.push_back(it.roles);
  }
  if (doubts.size() > most_listed)
    first.text += fmt::format(" and {} more", doubts.size() - most_listed);
  for (const std::string& roles : lists_of_roles) first.text += "; " + roles;
  throw InputError(std::move(first));
}

}  // namespace

void add_doubt(const Text& file, Doubt doubt) {
  doubt.diagnostic = file.located(std::move(doubt.diagnostic));
  if (file.findings() == nullptr) refuse_doubts({&doubt, 1});
  file.findings()->doubts.push_back(std::move(doubt));
}

void raise_doubts(const Findings* findings) {
  if (findings != nullptr && !findings->doubts.empty()) refuse_doubts(findings->doubts);
}

}  // namespace ruta::io
