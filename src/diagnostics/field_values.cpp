#include "panta/diagnostics/field_values.hpp"

#include "panta/diagnostics/cell_moments.hpp"
#include "panta/diagnostics/further_fields.hpp"

namespace panta::diagnostics {
namespace {

/// Adds those of the solver's fields that a field is made of.
void list_inputs(const config::Output& output, int place, std::vector<model::FieldGroup>& inputs) {
  if (place >= output.first_mean()) return;
  if (place >= model::first_derived_field) {
    for (const int input : output.derived[place - model::first_derived_field].inputs)
      list_inputs(output, input, inputs);
  } else if (std::ranges::count(inputs, place, &model::FieldGroup::first) == 0) {
    inputs.push_back({"", place, 1});
  }
}

/// Calls load(point, fields, lane) for each point, finds the derived fields, and calls use(point, fields,
/// lane).
template <class Load, class Use>
void with_derived_fields(const config::Output& output, std::span<const Vec3> points, double time, Load load,
                         Use use) {
  std::vector<Pack> fields(output.first_mean(), Pack(0.));
  model::Position position{};
  for (std::size_t first = 0; first < points.size(); first += lane_count) {
    const int count = static_cast<int>(std::min<std::size_t>(lane_count, points.size() - first));
    for (int l = 0; l < count; ++l) {
      write_lane(points[first + l], position.data(), l);
      load(first + l, fields.data(), l);
    }
    find_derived_fields(output, position, time, fields);
    for (int l = 0; l < count; ++l) use(first + l, fields.data(), l);
  }
}

}  // namespace

std::vector<double> read_fields(const config::Case& setup, const Means& means,
                                std::span<const config::Field> fields, std::span<const Vec3> points,
                                std::span<const solver::Sample> samples, double time) {
  std::vector<double> rows;
  if (points.empty()) return rows;
  std::vector<model::FieldGroup> inputs;
  for (int place = model::first_derived_field; place < setup.output.first_mean(); ++place)
    list_inputs(setup.output, place, inputs);
  rows.reserve(points.size() * fields.size());
  const auto load = [&](std::size_t i, Pack* values, int l) {
    for (const model::FieldGroup& input : inputs) lane(values[input.first], l) = samples[i][input.first];
  };
  with_derived_fields(setup.output, points, time, load, [&](std::size_t i, const Pack* values, int l) {
    for (const auto& [name, place] : fields) {
      const int mean = place - setup.output.first_mean();
      rows.push_back(place < solver::most_fields ? samples[i][place]
                     : mean < 0                  ? lane(values[place], l)
                                                 : means.at(setup, mean, points[i]));
    }
  });
  return rows;
}

SnapshotFields::SnapshotFields(const config::Case& setup, const Means& means,
                               std::span<const io::Piece> grids)
    : setup_(setup), means_(means) {
  if (setup.output.place_count() == model::first_derived_field) return;
  for (const io::Piece& grid : grids) {
    std::vector<Vec3>& centres = centres_.emplace_back(grid.offsets.size() - 1);
    for (int cell = 0; cell < std::ssize(centres); ++cell)
      centres[cell] = moments_of(grid, cell, setup.domain.symmetry).centroid;
  }
}

std::vector<double> SnapshotFields::evaluate(int place, const io::Piece& inputs,
                                             std::span<const model::FieldGroup> places,
                                             std::span<const Vec3> centres, double time) const {
  std::vector<double> values(centres.size());
  if (const int mean = place - setup_.output.first_mean(); mean >= 0) {
    std::ranges::transform(centres, values.begin(),
                           [&](const Vec3& centre) { return means_.at(setup_, mean, centre); });
    return values;
  }
  const auto load = [&](std::size_t cell, Pack* fields, int l) {
    for (std::size_t k = 0; k < places.size(); ++k)
      lane(fields[places[k].first], l) = inputs.fields[k].values[cell];
  };
  with_derived_fields(setup_.output, centres, time, load, [&](std::size_t cell, const Pack* fields, int l) {
    values[cell] = lane(fields[place], l);
  });
  return values;
}

std::vector<io::Piece> SnapshotFields::draw(const config::Field& field, const solver::Solver& solver,
                                            double time) const {
  std::vector<model::FieldGroup> inputs;
  list_inputs(setup_.output, field.place, inputs);
  std::vector<io::Piece> pieces =
      inputs.empty() ? std::vector<io::Piece>(centres_.size()) : solver.snapshot(inputs);
  for (std::size_t k = 0; k < pieces.size(); ++k)
    pieces[k].fields = {{field.name, 1, evaluate(field.place, pieces[k], inputs, centres_[k], time)}};
  return pieces;
}

}  // namespace panta::diagnostics
