#include "panta/app/outputs.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "panta/app/logs.hpp"
#include "panta/diagnostics/field_values.hpp"
#include "panta/diagnostics/fragments.hpp"
#include "panta/diagnostics/surfaces.hpp"

namespace panta::app {
namespace {

/// A line is sampled and written in parts of this many points, so that its memory does not grow with it.
constexpr int points_in_part = 1 << 12;

/// std::lerp meets both ends exactly and never passes them, so no point leaves the domain by rounding.
std::vector<Vec3> part_of(const config::Line& line, int first) {
  std::vector<Vec3> points(std::min(points_in_part, line.points - first));
  for (int i = 0; i < std::ssize(points); ++i) {
    const double fraction = static_cast<double>(first + i) / (line.points - 1);
    for (int axis = 0; axis < 3; ++axis)
      points[i][axis] = std::lerp(line.from[axis], line.to[axis], fraction);
  }
  return points;
}

}  // namespace

std::vector<model::FieldGroup> solver_arrays(const config::Case& setup, std::vector<config::Field>& scalars) {
  scalars = setup.optional_fields();
  std::ranges::copy(setup.output.named_fields(), std::back_inserter(scalars));
  std::vector<model::FieldGroup> groups = setup.output.fields;
  for (const config::Field& field : scalars) {
    if (field.place < solver::most_fields) groups.push_back({field.name, field.place, 1});
  }
  return groups;
}

Outputs::Outputs(const Job& job, const RunState& state) : job_(job) {
  job.ranks.on_root([&] {
    for (std::int64_t index = 0; index < std::ssize(state.output_times); ++index) {
      const std::filesystem::path path = job.folder.snapshot(index);
      if (std::filesystem::exists(path)) series_.push_back({path.filename(), state.output_times[index]});
    }
    if (!series_.empty()) io::write_series(job.folder.series(), series_);
  });
}

void Outputs::write(const RunState& state, const solver::Solver& solver) {
  const std::int64_t index = std::ssize(state.output_times) - 1;
  for (const config::Line& line : job_.setup.output.lines) write_line(line, index, state, solver);
  for (const int body : job_.setup.output.surfaces) write_surface(body, index, state.time, solver);
  if (job_.setup.output.fragments) write_fragments(index, solver);
  if (job_.setup.output.snapshots) write_snapshot(index, state, solver);
}

void Outputs::write_line(const config::Line& line, std::int64_t index, const RunState& state,
                         const solver::Solver& solver) const {
  const std::vector<config::Field> fields = job_.setup.fields();
  std::optional<io::CsvFile> file;
  for (int first = 0; first < line.points; first += points_in_part) {
    const std::vector<Vec3> points = part_of(line, first);
    std::vector<solver::Sample> samples(points.size());
    solver.sample(points, samples);
    job_.ranks.on_root([&] {
      if (!file) file.emplace(job_.folder.line(line.name, index), field_columns(job_.setup, {"x", "y", "z"}));
      const std::vector<double> values =
          diagnostics::read_fields(job_.setup, state.means, fields, points, samples, state.time);
      std::vector<double> row;
      for (std::size_t i = 0; i < points.size(); ++i) {
        row.assign(points[i].begin(), points[i].end());
        std::copy_n(&values[i * fields.size()], fields.size(), std::back_inserter(row));
        file->append(row);
      }
      if (first + points_in_part >= line.points) file->commit();
    });
  }
}

void Outputs::write_surface(int body, std::int64_t index, double time, const solver::Solver& solver) const {
  const std::string& name = job_.setup.bodies[body].name;
  const std::vector<diagnostics::Patch> patches = diagnostics::find_patches(body, solver, job_.ranks);
  job_.ranks.on_root([&] {
    io::CsvFile file(job_.folder.surface(name, index, ".csv"),
                     {"x", "y", "z", "normal_x", "normal_y", "normal_z", "area", "pressure", "traction_x",
                      "traction_y", "traction_z"});
    for (const auto& [x, n, area, pressure, t] : patches)
      file.append(std::array{x[0], x[1], x[2], n[0], n[1], n[2], area, pressure, t[0], t[1], t[2]});
    file.commit();
  });
  if (job_.setup.domain.dimension > 1 && job_.ranks.sum(std::ssize(patches)) > 0)
    io::write_snapshot(job_.ranks, job_.folder.surface(name, index, ".hdf"),
                       {diagnostics::draw_patches(patches, job_.setup.domain)}, time);
}

void Outputs::write_fragments(std::int64_t index, const solver::Solver& solver) const {
  const std::vector<diagnostics::Fragment> fragments =
      diagnostics::find_fragments(job_.setup, solver, job_.ranks);
  job_.ranks.on_root([&] {
    io::CsvFile file(job_.folder.fragments(index),
                     {"body", "mass", "x", "y", "z", "velocity_x", "velocity_y", "velocity_z", "volume"});
    for (const auto& [body, mass, x, v, volume] : fragments)
      file.append(std::array{1. * body, mass, x[0], x[1], x[2], v[0], v[1], v[2], volume});
    file.commit();
  });
}

void Outputs::write_snapshot(std::int64_t index, const RunState& state, const solver::Solver& solver) {
  const double time = state.time;
  const std::filesystem::path path = job_.folder.snapshot(index);
  std::vector<config::Field> scalars;
  const std::vector<model::FieldGroup> groups = solver_arrays(job_.setup, scalars);
  std::vector<io::Piece> grids = solver.snapshot({});
  const diagnostics::SnapshotFields others(job_.setup, state.means, grids);
  auto other = scalars.begin();
  std::span<const model::FieldGroup> rest = groups;
  const auto next_part = [&] {
    std::size_t count = 0;
    for (int numbers = 0; count < rest.size() && (numbers += rest[count].size) <= solver::snapshot_part;)
      ++count;
    const auto part = std::exchange(rest, rest.subspan(count)).first(count);
    if (!part.empty()) return solver.snapshot(part);
    while (other != scalars.end() && other->place < solver::most_fields) ++other;
    return other == scalars.end() ? std::vector<io::Piece>() : others.draw(*other++, solver, time);
  };
  io::write_snapshot(job_.ranks, path, std::move(grids), time, next_part);
  job_.ranks.on_root([&] { add_to_series({path.filename(), time}); });
}

void Outputs::add_to_series(const io::SeriesEntry& entry) {
  if (!series_.empty() && series_.back().time >= entry.time) return;
  series_.push_back(entry);
  if (series_.size() > 1 && std::filesystem::exists(job_.folder.series())) {
    io::extend_series(job_.folder.series(), entry);
  } else {
    io::write_series(job_.folder.series(), series_);
  }
}

}  // namespace panta::app
