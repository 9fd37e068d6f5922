#include "ruta/service/page.hpp"

#include <regex>

#include "ruta/api/vroom.hpp"
#include "ruta/io/json.hpp"
#include "ruta/web/assets.hpp"

namespace ruta::service {
namespace {

/// The page asks these only once its user has turned the street map on.
constexpr std::string_view public_tiles = "https://tile.openstreetmap.org/{z}/{x}/{y}.png";

/// A report has a script and styles of its own, so it is shown in a frame that counts as no origin.
constexpr const char* viewer_policy =
    "sandbox allow-scripts allow-modals allow-popups allow-popups-to-escape-sandbox; "
    "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:; "
    "frame-ancestors 'self'";

std::string origin_of_tiles(const std::string& address) {
  const std::regex form(R"((https?://)(\{s\}\.)?([A-Za-z0-9.-]+(:[0-9]+)?)/\S*)");
  std::smatch parts;
  const auto lacks = [&](const char* it) { return address.find(it) == std::string::npos; };
  if (!std::regex_match(address, parts, form) || lacks("{z}") || lacks("{x}") || lacks("y}"))
    throw InputError("--tiles must be like https://tiles.example/{z}/{x}/{y}.png");
  return parts.str(1) + (parts[2].matched ? "*." : "") + parts.str(3);
}

std::string media_type_of(std::string_view path) {
  for (const auto& [extension, type] : {std::pair(".html", "text/html"),
                                        {".js", "text/javascript"},
                                        {".css", "text/css"},
                                        {".csv", "text/csv"},
                                        {".svg", "image/svg+xml"}}) {
    if (path.ends_with(extension)) return type + std::string("; charset=utf-8");
  }
  return "application/octet-stream";
}

}  // namespace

Page::Page(const Settings& settings) {
  const std::string tiles = settings.tiles.empty() ? std::string(public_tiles) : settings.tiles;
  policy_ = fmt::format(
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
      "frame-src 'self'; img-src 'self' data: {}; base-uri 'none'; form-action 'none'; "
      "frame-ancestors 'none'",
      origin_of_tiles(tiles));
  const bool has_roads = std::ranges::any_of(settings.options, [](const api::Assignment& it) {
    return api::router_named(it.name).has_value();
  });
  about_ = io::json_text({{"version", RUTA_VERSION},
                          {"roads", has_roads},
                          {"time_limit", settings.seconds},
                          {"tiles",
                           {{"url", tiles},
                            {"attribution", settings.tiles_attribution},
                            {"on", !settings.tiles.empty()}}}},
                         -1);
}

HttpResponse Page::file(std::string_view path) const {
  const auto assets = web::assets();
  const auto found = std::ranges::find(assets, path, &web::Asset::path);
  if (found == assets.end()) return {refusal(404, "not_found", "the page has no such file")};
  return {{200, std::string(found->bytes)},
          media_type_of(path),
          {{"Content-Security-Policy", path == "viewer.html" ? viewer_policy : policy_},
           {"Referrer-Policy", "strict-origin-when-cross-origin"}}};
}

}  // namespace ruta::service
