#include "ruta/service/store/day_store.hpp"

#include "ruta/io/input/text.hpp"
#include "ruta/io/json.hpp"
#include "ruta/service/log.hpp"

namespace ruta::service {
namespace {

Answer no_such_day() {
  return refusal(404, "not_found", "there is no such day");
}

io::Json label_of(const std::string& id, const std::string& name, double saved, double revision) {
  return {{"id", id},
          {"name", name},
          {"saved", iso_time(saved)},
          {"revision", static_cast<int>(revision)}};
}

}  // namespace

Answer DayStore::list() {
  const auto lock = database_.lock();
  Statement rows(database_.get(), "SELECT id, name, saved, revision FROM days ORDER BY saved DESC");
  io::Json days = io::Json::array();
  while (rows.step())
    days.push_back(label_of(rows.text(0), rows.text(1), rows.number(2), rows.number(3)));
  return {200, io::json_text({{"days", days}}, -1)};
}

Answer DayStore::find(const std::string& id) {
  const auto lock = database_.lock();
  Statement row(database_.get(), "SELECT name, saved, revision, content FROM days WHERE id = ?",
                id);
  if (!row.step()) return no_such_day();
  const std::string label =
      io::json_text(label_of(id, row.text(0), row.number(1), row.number(2)), -1);
  return {200, fmt::format(R"({},"day":{}}})", label.substr(0, label.rfind('}')), row.text(3))};
}

Answer DayStore::save(const std::string& id, const std::string& name, int revision,
                      const std::string& content) {
  constexpr std::size_t digits_of_id = 32;
  if (id.size() != digits_of_id || id.find_first_not_of("0123456789abcdef") != std::string::npos)
    return refusal(400, "bad_input", "a day's id is 32 hexadecimal digits, in small letters");
  if (!io::trimmed(content).starts_with('{') || io::contains(content, '\0') ||
      !io::ReadJson::accept(content))
    return refusal(400, "bad_input", "the body must be a JSON object");
  const auto lock = database_.lock();
  const double now = seconds_since_1970();
  if (revision == 0) {
    Statement(database_.get(), "INSERT OR IGNORE INTO days VALUES (?, ?, ?, 1, ?)", id, name, now,
              content)
        .step();
  } else {
    Statement(database_.get(),
              "UPDATE days SET name = ?, saved = ?, revision = revision + 1, content = ? "
              "WHERE id = ? AND revision = ?",
              name, now, content, id, revision)
        .step();
  }
  if (sqlite3_changes(database_.get()) == 0)
    return refusal(409, "other_revision", "the day has been changed or deleted elsewhere");
  return {200, io::json_text(label_of(id, name, now, revision + 1), -1)};
}

Answer DayStore::remove(const std::string& id) {
  const auto lock = database_.lock();
  Statement(database_.get(), "DELETE FROM days WHERE id = ?", id).step();
  return sqlite3_changes(database_.get()) > 0 ? Answer{204} : no_such_day();
}

}  // namespace ruta::service
