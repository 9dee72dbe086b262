// One body on the mesh.
#pragma once

#include <deque>

#include "panta/voronoi/ader/reconstruction.hpp"

namespace panta::voronoi {

struct Body {
  /// `view` is the case as this body sees it.
  Body(const config::Case& view, Mesh& mesh)
      : scheme(view), solution(scheme), reconstruction(scheme, mesh, solution) {}
  Body(const Body&) = delete;
  Body& operator=(const Body&) = delete;

  Scheme scheme;
  Solution solution;
  Reconstruction reconstruction;
};

/// What is alike in all, such as the method and the polygons, is read from the first.
using Bodies = std::deque<Body>;

}  // namespace panta::voronoi
