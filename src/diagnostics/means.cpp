#include "panta/diagnostics/means.hpp"

#include <fmt/format.h>

#include "panta/diagnostics/field_values.hpp"

namespace panta::diagnostics {
namespace {

constexpr const char *names_table = "means/fields", *times_table = "means/times",
                     *integrals_table = "means/integrals", *values_table = "means/last_values";

/// Every rank holds all of the lattice, so it is halved until that is affordable.
std::array<int, 3> lattice_of(const config::Case& setup) {
  constexpr double most_points = 1 << 22;
  const bool has_parts = setup.scheme.method == config::Scheme::Method::dg;
  std::array<int, 3> counts = setup.mesh.cells;
  for (int d = 0; has_parts && d < setup.domain.dimension; ++d) counts[d] *= setup.scheme.degree + 1;
  while (1. * counts[0] * counts[1] * counts[2] > most_points) {
    for (int& count : counts) count = (count + 1) / 2;
  }
  return counts;
}

std::string describe(const config::Output& output) {
  std::string text = fmt::format("from {}:", output.means_from);
  for (const config::Field& field : output.means) text.append(" ").append(field.name);
  return text;
}

std::vector<double> sample_lattice(const config::Case& setup, const solver::Solver& solver,
                                   const parallel::Communicator& ranks, double time) {
  constexpr int points_in_part = 1 << 10;  // whose samples stay in the cache
  const std::array<int, 3> counts = lattice_of(setup);
  const int total = counts[0] * counts[1] * counts[2];
  const std::vector<config::Field>& fields = setup.output.means;
  std::vector<double> values(total * fields.size(), std::numeric_limits<double>::lowest());
  std::vector<Vec3> points;
  std::vector<solver::Sample> samples;
  for (int first = 0; first < total; first += points_in_part) {
    points.resize(std::min(points_in_part, total - first));
    samples.resize(points.size());
    for (int i = 0; i < std::ssize(points); ++i) {
      for (int d = 0, rest = first + i; d < 3; rest /= counts[d++])
        points[i][d] =
            std::lerp(setup.domain.lower[d], setup.domain.upper[d], (rest % counts[d] + 0.5) / counts[d]);
    }
    solver.sample(points, samples);
    if (ranks.is_root())
      std::ranges::copy(read_fields(setup, {}, fields, points, samples, time),
                        &values[first * fields.size()]);
  }
  ranks.max(values);
  return values;
}

}  // namespace

void Means::advance(const config::Case& setup, const solver::Solver& solver,
                    const parallel::Communicator& ranks, double time) {
  if (setup.output.means.empty() || time < setup.output.means_from) return;
  std::vector<double> values = sample_lattice(setup, solver, ranks, time);
  if (last_values_.empty()) {
    first_time_ = time;
    integrals_.assign(values.size(), 0);
  }
  for (std::size_t k = 0; k < last_values_.size(); ++k)
    integrals_[k] += (time - last_time_) * (last_values_[k] + values[k]) / 2;
  last_values_ = std::move(values);
  last_time_ = time;
}

double Means::at(const config::Case& setup, int which, const Vec3& position) const {
  if (last_values_.empty()) return 0;
  const config::Domain& domain = setup.domain;
  const std::array<int, 3> counts = lattice_of(setup);
  const bool has_lasted = last_time_ > first_time_;
  double sum = 0;
  for (int corner = 0; corner < 1 << domain.dimension; ++corner) {
    double weight = 1;
    std::size_t point = 0;
    for (int d = domain.dimension - 1; d >= 0; --d) {
      const double place =
          (position[d] - domain.lower[d]) / (domain.upper[d] - domain.lower[d]) * counts[d] - 0.5;
      const int below = std::max(0, std::min(static_cast<int>(place), counts[d] - 2)),
                end = (corner >> d) % 2;
      weight *= end == 0 ? below + 1 - place : place - below;
      point = point * counts[d] + std::min(below + end, counts[d] - 1);
    }
    sum += weight * (has_lasted ? integrals_ : last_values_)[point * setup.output.means.size() + which];
  }
  return has_lasted ? sum / (last_time_ - first_time_) : sum;
}

void Means::save(const config::Output& output, io::CheckpointWriter& checkpoint, bool is_root) const {
  if (last_values_.empty()) return;
  const auto write = [&](const char* table, std::span<const double> values, std::int64_t columns) {
    checkpoint.write_rows(table, values.first(is_root ? values.size() : 0), columns);
  };
  checkpoint.write_text(names_table, describe(output));
  write(times_table, std::array{first_time_, last_time_}, 2);
  write(integrals_table, integrals_, std::ssize(output.means));
  write(values_table, last_values_, std::ssize(output.means));
}

void Means::load(const config::Output& output, const io::CheckpointReader& checkpoint) {
  if (!checkpoint.has(names_table) || checkpoint.read_text(names_table) != describe(output)) return;
  const auto read = [&](const char* table, std::int64_t columns) {
    return checkpoint.read_rows<double>(table, 0, checkpoint.rows(table), columns);
  };
  const std::vector<double> times = read(times_table, 2);
  first_time_ = times[0];
  last_time_ = times[1];
  integrals_ = read(integrals_table, std::ssize(output.means));
  last_values_ = read(values_table, std::ssize(output.means));
}

}  // namespace panta::diagnostics
