#include "ruta/api/geocoding.hpp"

#include <fmt/format.h>

#include <array>

#include "ruta/io/escape.hpp"
#include "ruta/io/files.hpp"
#include "ruta/io/input/cells/values.hpp"
#include "ruta/io/input/tables/csv.hpp"
#include "ruta/roads/nominatim.hpp"

namespace ruta::api {
namespace {

using Match = Whereabouts::Match;

constexpr auto match_names = std::to_array<std::string_view>(
    {"not found", "ambiguous", "town only", "street only", "exact"});

/// A table that a person may correct: a row that has coordinates is believed, whatever else it
/// says. Rows and columns that the person adds are kept.
class AddressCache {
 public:
  explicit AddressCache(std::filesystem::path file) : file_(std::move(file)) {
    if (file_.empty()) return;
    if (std::error_code absent; std::filesystem::exists(file_, absent)) read();
  }

  [[nodiscard]] const Whereabouts* find(const std::string& address) const {
    const auto known = places_.find(address);
    return known == places_.end() ? nullptr : &known->second;
  }

  void add(const std::string& address, const roads::Nominatim::Answer& answer) {
    const auto [match, place] = places_[address] = answer.best;
    std::vector<std::string> cells(width_);
    cells[columns_[0]] = address;
    if (match >= Match::street) {
      cells[columns_[1]] = fmt::format("{}", place.y);
      cells[columns_[2]] = fmt::format("{}", place.x);
    }
    cells[columns_[3]] = match_names.at(static_cast<std::size_t>(match));
    cells[columns_[4]] = io::on_one_line(answer.candidates);
    for (std::string& cell : cells)
      cell =
          io::contains(cell, separator_) && separator_ != ',' ? quoted_cell(cell) : csv_cell(cell);
    text_ += fmt::format("{}\n", fmt::join(cells, std::string(1, separator_)));
    is_changed_ = true;
  }

  void save() {
    if (!file_.empty() && std::exchange(is_changed_, false)) replace_file(file_, "\uFEFF" + text_);
  }

 private:
  void read() {
    constexpr auto names =
        std::to_array<std::string_view>({"address", "latitude", "longitude", "match", "found"});
    const io::Text file(file_, read_file(file_));
    std::optional<io::Table> table = find_table(file, [&](const io::Row& row) {
      return std::ranges::all_of(names,
                                 [&](auto name) { return find_column(row, {name}).has_value(); })
                 ? 1
                 : 0;
    });
    if (!table)
      file.fail(io::whole_file, "this is no cache of addresses, with the columns {}",
                fmt::format("{}", fmt::join(names, ",")));
    for (std::size_t index = 0; index < names.size(); ++index)
      columns_[index] = find_column(table->header, {names[index]}).value_or(0);
    width_ = table->header.cells.size();
    separator_ = table->body.separator();
    table->body.limit_width(width_);
    for (io::Row row; table->body.read(row);)
      places_[csv_text(row[columns_[0]].text)] = place_in(row, file);
    text_ = file.all().text;
    if (!text_.ends_with('\n')) text_ += '\n';
  }

  [[nodiscard]] Whereabouts place_in(const io::Row& row, const io::Text& file) const {
    const auto* const name = std::ranges::find(match_names, row[columns_[3]].text);
    const auto match = static_cast<Match>(name - match_names.begin());
    if (row[columns_[1]].text.empty() && row[columns_[2]].text.empty())
      return {match < Match::street ? match : Match::none};
    const io::Values values(file);
    return {match == Match::street ? match : Match::exact,
            {values.degrees(row[columns_[2]], false), values.degrees(row[columns_[1]], true)}};
  }

  std::filesystem::path file_;
  std::string text_ = "address,latitude,longitude,match,found\n";
  std::array<std::size_t, 5> columns_{0, 1, 2, 3, 4};
  std::size_t width_ = 5;
  char separator_ = ',';
  std::map<std::string, Whereabouts> places_;
  bool is_changed_ = false;
};

/// The answers so far are saved now and then, and whenever it ends.
void look_up(std::span<const std::string> addresses, AddressCache& cache, const Request& request,
             const std::stop_token& stop, const FetchWatcher& on_fetch) {
  constexpr std::size_t between_saves = 20;
  roads::Nominatim server(request.geocoder, request.geocoder_rate);
  try {
    for (std::size_t done = 0; const std::string& address : addresses) {
      cache.add(address, server.find(address, {.stop = stop}));
      if (++done % between_saves == 0) cache.save();
      if (on_fetch)
        on_fetch("addresses", static_cast<double>(done) / static_cast<double>(addresses.size()));
    }
  } catch (...) {
    cache.save();
    throw;
  }
  cache.save();
}

}  // namespace

std::filesystem::path address_cache_of(const Request& request) {
  if (!request.geocoder_cache.empty() || request.geocoder.empty()) return request.geocoder_cache;
  const std::filesystem::path& file = request.document.empty() ? request.file : request.document;
  std::error_code absent;
  const bool is_on_disk = !request.reading.is_sealed &&
                          std::filesystem::is_regular_file(file, absent) &&
                          !file.native().starts_with("/dev/");
  return is_on_disk ? file.parent_path() / "addresses.cache.csv" : "";
}

Geocoder geocoder_for(const Request& request, const std::stop_token& stop,
                      const FetchWatcher& on_fetch) {
  const std::filesystem::path file = address_cache_of(request);
  if (file.empty() && request.geocoder.empty()) return {};
  return [&request, file, stop, on_fetch](std::span<const std::string> addresses) {
    AddressCache cache(file);
    std::set<std::string> seen;
    std::vector<std::string> unknown;
    std::ranges::copy_if(addresses, std::back_inserter(unknown), [&](const std::string& it) {
      return cache.find(it) == nullptr && seen.insert(it).second;
    });
    if (!unknown.empty() && !request.geocoder.empty()) {
      if (!file.empty()) check_writable(file);
      look_up(unknown, cache, request, stop, on_fetch);
    }
    Geocoding found{
        .credit =
            "addresses were placed by Nominatim, with data \u00A9 OpenStreetMap contributors"};
    found.remedy = file.empty()
                       ? "correct the addresses, or give those stops coordinates"
                       : fmt::format("correct the addresses, or their latitude and longitude in {}",
                                     file.string());
    if (request.geocoder.empty()) found.remedy += ", or give `geocoder`";
    for (const std::string& address : addresses)
      found.places.push_back(cache.find(address) != nullptr ? *cache.find(address) : Whereabouts{});
    return found;
  };
}

}  // namespace ruta::api
