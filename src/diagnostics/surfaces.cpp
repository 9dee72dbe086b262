#include "panta/diagnostics/surfaces.hpp"

#include "panta/core/vectors.hpp"
#include "panta/diagnostics/gather.hpp"
#include "panta/diagnostics/readings.hpp"

namespace panta::diagnostics {

std::vector<Patch> find_patches(int body, const solver::Solver& solver, const parallel::Communicator& ranks) {
  std::vector<Patch> own;
  solver.visit_surfaces([&](const SurfacePiece& piece) {
    if (piece.body != body && piece.obstacle != body) return;
    const Vec3 normal = (piece.body == body ? 1 : -1) * piece.normal;
    Mat3 stress;
    for (int i = 0; i < 3; ++i) read_lane(&piece.fields[model::field::stress.first + 3 * i], 0, stress[i]);
    own.push_back({piece.position, normal, piece.area, lane(piece.fields[model::field::pressure.first], 0),
                   product(stress, normal)});
  });
  std::vector<Patch> all = gather_on_root(ranks, own);
  std::sort(all.begin(), all.end());
  return all;
}

io::Piece draw_patches(std::span<const Patch> patches, const config::Domain& domain) {
  const bool is_flat = domain.dimension == 2;
  io::Piece piece;
  piece.shape = is_flat ? io::CellShape::line : io::CellShape::quad;
  piece.fields = {{"normal", 3, {}}, {"area", 1, {}}, {"pressure", 1, {}}, {"traction", 3, {}}};
  for (const Patch& patch : patches) {
    const Vec3& normal = patch.normal;
    const double ring = domain.symmetry.full_angle() * domain.symmetry.area(patch.position[1]);
    const double width = is_flat ? (ring > 0 ? patch.area / ring : 0) : std::sqrt(patch.area);
    const Vec3 along = direction_of(cross(unit_vector(std::abs(normal[2]) < 0.5 ? 2 : 0), normal)),
               across = cross(normal, along);
    const auto add_corner = [&](double first, double second) {
      const Vec3 corner = patch.position + width / 2 * (first * along + second * across);
      piece.connectivity.push_back(std::ssize(piece.connectivity));
      piece.points.insert(piece.points.end(), corner.begin(), corner.end());
    };
    for (const double end : {-1, 1}) add_corner(end, is_flat ? 0 : -1);
    for (int k = 0; !is_flat && k < 2; ++k) add_corner(1 - 2 * k, 1);
    piece.offsets.push_back(std::ssize(piece.connectivity));
    std::ranges::copy(normal, std::back_inserter(piece.fields[0].values));
    piece.fields[1].values.push_back(patch.area);
    piece.fields[2].values.push_back(patch.pressure);
    std::ranges::copy(patch.traction, std::back_inserter(piece.fields[3].values));
  }
  return piece;
}

}  // namespace panta::diagnostics
