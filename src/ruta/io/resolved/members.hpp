#pragma once

#include <array>
#include <concepts>
#include <type_traits>

#include "ruta/problem/problem.hpp"

// The names under which a problem's members are stored. A struct that gains a member does not
// compile until it is named here.
namespace ruta::io {

template <class Given, class Struct>
concept Like = std::same_as<std::remove_const_t<Given>, Struct>;

void each_member(Like<Point> auto& it, const auto& visit) {
  auto& [x, y, z] = it;
  visit("x", x);
  visit("y", y);
  visit("z", z);
}

void each_member(Like<Window> auto& it, const auto& visit) {
  auto& [opens, closes] = it;
  visit("opens", opens);
  visit("closes", closes);
}

void each_member(Like<Datum> auto& it, const auto& visit) {
  auto& [text, number] = it;
  visit("text", text);
  visit("number", number);
}

void each_member(Like<Stop> auto& it, const auto& visit) {
  auto& [id, location, demand, window, service, is_depot, more_windows, collect, release, prize,
         priority, skills, vehicle, group, details, site, data, late_cost, max_late, max_ride,
         split, after, usual_vehicle] = it;
  visit("id", id);
  visit("location", location);
  visit("demand", demand);
  visit("window", window);
  visit("service", service);
  visit("is_depot", is_depot);
  visit("more_windows", more_windows);
  visit("collect", collect);
  visit("release", release);
  visit("prize", prize);
  visit("priority", priority);
  visit("skills", skills);
  visit("vehicle", vehicle);
  visit("group", group);
  visit("details", details);
  visit("site", site);
  visit("data", data);
  visit("late_cost", late_cost);
  visit("max_late", max_late);
  visit("max_ride", max_ride);
  visit("split", split);
  visit("after", after);
  visit("usual_vehicle", usual_vehicle);
}

void each_member(Like<Break> auto& it, const auto& visit) {
  auto& [duration, begins, more_windows, max_load, is_always_owed] = it;
  visit("duration", duration);
  visit("begins", begins);
  visit("more_windows", more_windows);
  visit("max_load", max_load);
  visit("is_always_owed", is_always_owed);
}

void each_member(Like<RestRule> auto& it, const auto& visit) {
  auto& [duration, after_driving, first_part] = it;
  visit("duration", duration);
  visit("after_driving", after_driving);
  visit("first_part", first_part);
}

void each_member(Like<Congestion> auto& it, const auto& visit) {
  auto& [period, factor] = it;
  visit("period", period);
  visit("factor", factor);
}

void each_member(Like<TimedMatrix> auto& it, const auto& visit) {
  auto& [from, travel_times] = it;
  visit("from", from);
  visit("travel_times", travel_times);
}

void each_member(Like<Balance> auto& it, const auto& visit) {
  auto& [measure, weight] = it;
  visit("measure", measure);
  visit("weight", weight);
}

void each_member(Like<Underway> auto& it, const auto& visit) {
  auto& [begins, aboard, bound_for, due_there] = it;
  visit("begins", begins);
  visit("aboard", aboard);
  visit("bound_for", bound_for);
  visit("due_there", due_there);
}

void each_member(Like<Profile> auto& it, const auto& visit) {
  auto& [distances, travel_times] = it;
  visit("distances", distances);
  visit("travel_times", travel_times);
}

void each_member(Like<Handling> auto& it, const auto& visit) {
  auto& [extra, setup] = it;
  visit("extra", extra);
  visit("setup", setup);
}

void each_member(Like<Detail> auto& it, const auto& visit) {
  auto& [name, text] = it;
  visit("name", name);
  visit("text", text);
}

void each_member(Like<Vehicle> auto& it, const auto& visit) {
  auto& [id, count, capacity, start, end, open_start, open_end, shift, max_duration, breaks,
         max_distance, max_driving_time, max_stops, fixed_cost, cost_per_distance, cost_per_time,
         speed, profile, skills, serves_only, reloads_at, max_reloads, source, handling,
         cost_per_service, odometer, max_odometer, data, overtime_after, overtime_cost, rest,
         return_empty, is_available, at, details] = it;
  visit("id", id);
  visit("count", count);
  visit("capacity", capacity);
  visit("start", start);
  visit("end", end);
  visit("open_start", open_start);
  visit("open_end", open_end);
  visit("shift", shift);
  visit("max_duration", max_duration);
  visit("breaks", breaks);
  visit("max_distance", max_distance);
  visit("max_driving_time", max_driving_time);
  visit("max_stops", max_stops);
  visit("fixed_cost", fixed_cost);
  visit("cost_per_distance", cost_per_distance);
  visit("cost_per_time", cost_per_time);
  visit("speed", speed);
  visit("profile", profile);
  visit("skills", skills);
  visit("serves_only", serves_only);
  visit("reloads_at", reloads_at);
  visit("max_reloads", max_reloads);
  visit("source", source);
  visit("handling", handling);
  visit("cost_per_service", cost_per_service);
  visit("odometer", odometer);
  visit("max_odometer", max_odometer);
  visit("data", data);
  visit("overtime_after", overtime_after);
  visit("overtime_cost", overtime_cost);
  visit("rest", rest);
  visit("return_empty", return_empty);
  visit("is_available", is_available);
  visit("at", at);
  visit("details", details);
}

void each_member(Like<Shipment> auto& it, const auto& visit) {
  auto& [pickup, delivery, amount] = it;
  visit("pickup", pickup);
  visit("delivery", delivery);
  visit("amount", amount);
}

void each_member(Like<Rule> auto& it, const auto& visit) {
  auto& [kind, stops, limit, source] = it;
  visit("kind", kind);
  visit("stops", stops);
  visit("limit", limit);
  visit("source", source);
}

void each_member(Like<Problem> auto& it, const auto& visit) {
  auto& [name, stops, depot, metric, rounding, geographic, distances, travel_times, speed,
         clock_times, capacity, load_names, vehicles, max_length, max_stops, open_routes, shipments,
         rules, fleet, profiles, max_duration, breaks, reload, collections, allow_unserved, locked,
         distance_scale, torus_side, detail_names, distance_unit, time_unit, first_day, handlings,
         odometers, distinct_vehicles, late_cost, max_late, overtime_after, overtime_cost, traffic,
         travel_times_from, rest, max_ride, split, balance, change_cost, return_empty, now,
         underway] = it;
  visit("name", name);
  visit("stops", stops);
  visit("depot", depot);
  visit("metric", metric);
  visit("rounding", rounding);
  visit("geographic", geographic);
  visit("distances", distances);
  visit("travel_times", travel_times);
  visit("speed", speed);
  visit("clock_times", clock_times);
  visit("capacity", capacity);
  visit("load_names", load_names);
  visit("vehicles", vehicles);
  visit("max_length", max_length);
  visit("max_stops", max_stops);
  visit("open_routes", open_routes);
  visit("shipments", shipments);
  visit("rules", rules);
  visit("fleet", fleet);
  visit("profiles", profiles);
  visit("max_duration", max_duration);
  visit("breaks", breaks);
  visit("reload", reload);
  visit("collections", collections);
  visit("allow_unserved", allow_unserved);
  visit("locked", locked);
  visit("distance_scale", distance_scale);
  visit("torus_side", torus_side);
  visit("detail_names", detail_names);
  visit("distance_unit", distance_unit);
  visit("time_unit", time_unit);
  visit("first_day", first_day);
  visit("handlings", handlings);
  visit("odometers", odometers);
  visit("distinct_vehicles", distinct_vehicles);
  visit("late_cost", late_cost);
  visit("max_late", max_late);
  visit("overtime_after", overtime_after);
  visit("overtime_cost", overtime_cost);
  visit("traffic", traffic);
  visit("travel_times_from", travel_times_from);
  visit("rest", rest);
  visit("max_ride", max_ride);
  visit("split", split);
  visit("balance", balance);
  visit("change_cost", change_cost);
  visit("return_empty", return_empty);
  visit("now", now);
  visit("underway", underway);
}

constexpr auto choice_names(Metric /*any*/) {
  return std::array{"euclidean", "great_circle", "ceiling",    "manhattan", "maximum",
                    "att",       "geo",          "matrix",     "floor",     "torus",
                    "geom",      "geo_meeus",    "geom_meeus", "xray1",     "xray2"};
}

constexpr auto choice_names(Rounding /*any*/) {
  return std::array{"nearest", "exact", "dimacs"};
}

constexpr auto choice_names(Collections /*any*/) {
  return std::array{"mixed", "last", "after_deliveries"};
}

constexpr auto choice_names(Balance::Measure /*any*/) {
  return std::array{"duration", "distance", "stops", "load"};
}

constexpr auto choice_names(Rule::Kind /*any*/) {
  return std::array{"together", "apart", "at_most"};
}

}  // namespace ruta::io
