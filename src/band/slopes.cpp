#include "panta/band/slopes.hpp"

#include <Eigen/Eigenvalues>

#include "panta/band/constants.hpp"

namespace panta::band {

Columns raised_inverse(Columns m, int dimension, double least) {
  for (int d = dimension; d < 3; ++d) m[d][d] = 2 * least;
  const Columns rest = m - isotropic(least);
  const double minor = rest[0][0] * rest[1][1] - square(rest[0][1]);
  if (rest[0][0] > 0 && minor > 0 && (dimension < 3 || inverse(rest)[2][2] > 0)) return inverse(m);
  Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
  solver.compute(Eigen::Matrix3d::NullaryExpr([&](Eigen::Index i, Eigen::Index j) { return m[j][i]; }));
  Columns found{};
  for (int k = 0; k < 3; ++k) {
    const auto column = solver.eigenvectors().col(k);
    const Quad mode{column[0], column[1], column[2], 0};
    found += dyad(mode / max(solver.eigenvalues()[k], least), mode);
  }
  return found;
}

double Slopes::weight_of_host(double area, int host) const {
  const Content& content = geometry_.contents[host];
  return area * content.volume * largeness(content);
}

void Slopes::list_faces(int i) {
  constexpr double touching = 4;  // ω fades where the aperture is less than this part of the fraction
  const Content& content = geometry_.contents[i];
  Support& support = supports_[i] = {};
  stencils_[i].first = face_count();
  double widest = 0, host_volumes = 0;
  for (int l = graph_.first_link(i); l < graph_.end_link(i); ++l) {
    const Link& link = graph_.links[l];
    const Aperture& aperture = geometry_.apertures[l];
    widest = max(widest, aperture.area);
    if (link.other == none || aperture.area == 0) continue;
    const Content& other = geometry_.contents[link.other];
    const Quad way = graph_.scales * aperture.way, step = graph_.scales * link.way;
    const double weight = min(min(content.volume, other.volume), touching * aperture.area * length(link.way));
    const Quad fit = weight / inner(step, step) * way;
    faces_.push_back(
        {aperture.offset, aperture.way, link.normal, fit, aperture.area, 0, 0, 0, link.other, l});
    support.moments += dyad(fit, way);
    const double host = weight_of_host(aperture.area, link.other);
    support.hosts += host;
    host_volumes += host * other.volume * largeness(other);
  }
  const double fraction = graph_.volumes[i].fraction;
  if (fraction == 1 || support.hosts == 0) return;
  const double smallness = max(0., 1 - content.volume / (widest * graph_.volumes[i].width));
  support.lean = smallness * min(content.volume, host_volumes / (2 * support.hosts)) / support.hosts;
  support.pool = square(1 - fraction) / support.hosts;
}

void Slopes::weigh(int i) {
  const double own_volume = geometry_.contents[i].volume;
  const Support& own = supports_[i];
  Stencil& stencil = stencils_[i];
  Columns moments = own.moments;
  double volume = own_volume;
  bool is_tied = stencil.pools = false;
  for (int f = stencil.first; f < stencils_[i + 1].first; ++f) {
    Face& face = faces_[f];
    const Support& other = supports_[face.other];
    if (own.pool == 0 && other.pool == 0) continue;
    const double other_volume = geometry_.contents[face.other].volume;
    const double toward = weight_of_host(face.area, face.other), back = weight_of_host(face.area, i);
    face.tie =
        (own.lean * toward * other_volume + other.lean * back * own_volume) / (own_volume + other_volume);
    face.pools = own.pool * toward;
    face.is_pooled = other.pool * back;
    moments += face.pools * other.moments;
    volume += face.pools * other_volume;
    is_tied = is_tied || face.tie > 0;
    stencil.pools = true;
  }
  if (is_tied) tied_.push_back(i);
  // A speck has its whole slope only toward a neighbour that lies a full width away.
  const Content& content = geometry_.contents[i];
  const double least =
      max(content.isolation, std::lerp(least_moments[0], least_moments[1], ramp(content.misfit, misfits)));
  stencil.inverse = (1 / volume) * raised_inverse((1 / volume) * moments, graph_.dimension, least);
  for (int d = 0; d < 3; ++d) {
    stencil.inverse[d] *= (geometry_.contents[i].flat_axes >> d & 1) != 0 ? 0 : graph_.scales[d];
  }
}

Quad Slopes::unresolved(int i, const Quad& gradient) const {
  Columns moments = supports_[i].moments;
  for (const Face& face : faces_of(i)) moments += face.pools * supports_[face.other].moments;
  Quad rest{};
  for (int d = 0; d < graph_.dimension; ++d) {
    if ((geometry_.contents[i].flat_axes >> d & 1) == 0)
      rest[d] = gradient[d] - inner(stencils_[i].inverse[d], moments * (gradient / graph_.scales));
  }
  return rest;
}

PANTA_KERNEL void Slopes::prepare() {
  faces_.clear();
  tied_.clear();
  stencils_.resize(graph_.filled + 1);
  supports_.resize(graph_.size());
  for (int i = 0; i < graph_.filled; ++i) list_faces(i);
  stencils_.back().first = face_count();
  graph_.share(supports_);
  for (int i = 0; i < graph_.filled; ++i) weigh(i);
}

}  // namespace panta::band
