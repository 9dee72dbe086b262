// Lines along each axis are cut into chords, each within one body or the void. The median of a body's chords
// is its thickness along that axis, and likewise for a gap. Lengths are in the finest cells, or with DG in
// their subcells.
#include "panta/diagnostics/resolution.hpp"

#include <fmt/format.h>

#include <map>

#include "panta/initial/region_finder.hpp"

namespace panta::diagnostics {
namespace {

/// A material needs full cells between its two surfaces to have a slope across it. An obstacle within one
/// cell cuts that in two, a narrower gap shares its cells with both bodies, and a narrower contact is all
/// edge.
constexpr double least_thickness = 3, least_obstacle = 1, least_gap = 2, least_contact = 6;
/// Bodies that are nearer than this touch.
constexpr double touching = 0.25;

using Pair = std::pair<int, int>;

struct Chord {
  int body;  ///< −1 in the void
  double length;
};

/// What the lines along one axis meet.
struct Survey {
  std::map<int, std::vector<double>> thicknesses;
  std::map<Pair, std::vector<double>> gaps;
  std::map<Pair, double> contacts;  ///< their areas
};

class Surveyor {
 public:
  explicit Surveyor(const config::Case& setup) : setup_(setup), finder_(setup) {
    const double parts =
        std::pow(setup.mesh.refinement.factor, setup.mesh.refinement.levels) *
        (setup.scheme.method == config::Scheme::Method::dg ? 2 * setup.scheme.degree + 1 : 1);
    for (int d = 0; d < 3; ++d) cells_[d] = d < setup.domain.dimension ? parts * setup.mesh.cells[d] : 1;
  }

  Survey along(int axis) const {
    constexpr double most_points = 1 << 19, most_on_line = 1 << 14, points_in_cell = 8;
    const int across = setup_.domain.dimension - 1;
    const double on_line = std::min(points_in_cell * cells_[axis], most_on_line);
    const double section = cells_[0] * cells_[1] * cells_[2] / cells_[axis];
    const double spacing =
        across == 0 ? 1 : std::max(1., std::pow(section * on_line / most_points, 1. / across));
    std::array<int, 3> counts{};
    for (int d = 0; d < 3; ++d)
      counts[d] = static_cast<int>(d == axis ? on_line : std::ceil(cells_[d] / spacing));
    const int lines = counts[0] * counts[1] * counts[2] / counts[axis];
    Survey survey;
    for (int line = 0; line < lines; ++line) enter(chords_of(axis, counts, line), section / lines, survey);
    // One that spans the domain has no edge.
    std::erase_if(survey.contacts,
                  [&](const auto& contact) { return contact.second > section * (1 - 0.5 / lines); });
    return survey;
  }

 private:
  std::vector<Chord> chords_of(int axis, const std::array<int, 3>& counts, int line) const {
    std::vector<Vec3> points(counts[axis]);
    for (int i = 0; i < counts[axis]; ++i) {
      for (int d = 0, rest = line; d < 3; ++d) {
        points[i][d] = std::lerp(setup_.domain.lower[d], setup_.domain.upper[d],
                                 ((d == axis ? i : rest % counts[d]) + 0.5) / counts[d]);
        if (d != axis) rest /= counts[d];
      }
    }
    std::vector<int> regions;
    finder_.find(points, regions);
    std::vector<Chord> chords;
    for (const int region : regions) {
      const int body =
          region < 0 || setup_.initial[region].state.alpha.is_zero() ? -1 : setup_.initial[region].state.body;
      if (chords.empty() || chords.back().body != body) chords.push_back({body, 0});
      chords.back().length += cells_[axis] / counts[axis];
    }
    return chords;
  }

  bool is_firm(int body) const {
    return body >= 0 && (setup_.bodies[body].is_obstacle || setup_.is_solid(setup_.bodies[body].material));
  }

  /// A chord that ends at a side may be half of a body, and counts twice.
  void enter(const std::vector<Chord>& chords, double area, Survey& survey) const {
    const int count = static_cast<int>(chords.size());
    for (int k = 0; count > 1 && k < count; ++k) {
      const auto [body, length] = chords[k];
      if (body >= 0) survey.thicknesses[body].push_back(k == 0 || k + 1 == count ? 2 * length : length);
      if (!is_firm(body) || k + 1 == count) continue;
      const bool has_gap = !is_firm(chords[k + 1].body);
      const int beyond = !has_gap ? chords[k + 1].body : k + 2 < count ? chords[k + 2].body : -1;
      if (!is_firm(beyond)) continue;
      const Pair pair = std::minmax(body, beyond);
      const double gap = has_gap ? chords[k + 1].length : 0;
      if (gap > 0) survey.gaps[pair].push_back(gap);
      if (gap < touching && !setup_.bodies[pair.first].is_obstacle) survey.contacts[pair] += area;
    }
  }

  const config::Case& setup_;
  initial::RegionFinder finder_;
  Vec3 cells_{};
};

/// Keeps the least median of each.
template <class Key>
void take_medians(std::map<Key, std::vector<double>>& lengths, std::map<Key, double>& least) {
  for (auto& [key, values] : lengths) {
    const auto middle = values.begin() + std::ssize(values) / 2;
    std::nth_element(values.begin(), middle, values.end());
    double& known = least.try_emplace(key, *middle).first->second;
    known = std::min(known, *middle);
  }
}

}  // namespace

std::vector<std::string> find_thin_parts(const config::Case& setup) {
  if (!setup.material.surface.is_sharp()) return {};
  const Surveyor surveyor(setup);
  std::map<int, double> thicknesses;
  std::map<Pair, double> gaps, contacts;
  for (int axis = 0; axis < setup.domain.dimension; ++axis) {
    Survey survey = surveyor.along(axis);
    take_medians(survey.thicknesses, thicknesses);
    take_medians(survey.gaps, gaps);
    for (const auto& [pair, area] : survey.contacts)
      contacts[pair] = std::max(contacts[pair], setup.domain.dimension == 3 ? std::sqrt(area) : area);
  }
  std::vector<std::string> sentences;
  const auto judge = [&](const std::string& part, const char* measure, double size, double least) {
    if (size < least)
      sentences.push_back(fmt::format(
          "{} is about {:.2g} {} {}, and needs {}", part, size,
          setup.scheme.method == config::Scheme::Method::dg ? "subcells" : "cells", measure, least));
  };
  const auto both = [&](const Pair& pair) {
    return pair.first == pair.second
               ? "two parts of " + setup.bodies[pair.first].name
               : setup.bodies[pair.first].name + " and " + setup.bodies[pair.second].name;
  };
  for (const auto& [body, size] : thicknesses)
    judge(setup.bodies[body].name, "thick", size,
          setup.bodies[body].is_obstacle ? least_obstacle : least_thickness);
  for (const auto& [pair, size] : gaps) judge("the gap between " + both(pair), "wide", size, least_gap);
  for (const auto& [pair, size] : contacts)
    judge("at the start the contact between " + both(pair), "wide", size, least_contact);
  return sentences;
}

}  // namespace panta::diagnostics
