#include "panta/model/variables.hpp"

#include <numeric>

namespace panta::model {

std::array<int, max_variables> VariableSet::normal_frame(int direction) const {
  const auto swapped = [&](int axis) { return axis == 0 ? direction : axis == direction ? 0 : axis; };
  std::array<int, max_variables> place{};
  std::iota(place.begin(), place.end(), 0);
  for (int i = 0; i < components(); ++i) {
    place[momentum(i)] = momentum(swapped(i));
    if (has_heat) place[impulse(i)] = impulse(swapped(i));
    for (int j = 0; has_distortion && j < components(); ++j) {
      place[distortion(i, j)] = distortion(swapped(i), swapped(j));
    }
  }
  return place;
}

std::string VariableSet::name(int variable) const {
  const auto axis = [](int i) { return "xyz"[i]; };
  if (variable == mass()) return "mass";
  if (variable < energy()) return std::string("momentum_") + axis(variable - momentum(0));
  if (variable == energy()) return "energy";
  if (variable >= scalar()) return "scalar_" + std::to_string(variable - scalar());
  if (variable >= alpha()) return "alpha";
  if (variable >= impulse()) return std::string("impulse_") + axis(variable - impulse());
  const int entry = planar && variable == distortion(2, 2) ? 8 : variable - distortion();
  const int columns = entry == 8 ? 3 : components();
  return std::string("distortion_") + axis(entry / columns) + axis(entry % columns);
}

}  // namespace panta::model
