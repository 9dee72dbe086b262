#include "panta/model/eos/tabulated.hpp"

#include <fmt/format.h>

namespace panta::model {
namespace {

class TabulatedLaw final : public GeneralLaw {
 public:
  TabulatedLaw(EosTable table, const Reference& reference) : table_(std::move(table)) {
    constexpr double least_share = 0.01;
    const Density<Pack> rho{Pack(reference.density), Pack(1 / reference.density)};
    const double coldest = table_.temperatures.front(), warmest = table_.temperatures.back();
    const auto pressure_at = [&](double temperature) {
      return lane(convert(rho, &Cell::temperature, Pack(temperature), &Cell::pressure), 0);
    };
    if (pressure_at(coldest) >= 0)
      pressure_of_gas_ = pressure_at(std::clamp(reference.temperature, table_.temperatures[1], warmest));
    const Pack at_rest = convert(rho, &Cell::pressure, Pack(pressure_of_gas_), &Cell::energy);
    least_sound_ = least_share * std::max(lane(unbounded_sound(rho, at_rest), 0), 0.);
  }

  Pack pressure(const Density<Pack>& rho, const Pack& e) const override {
    return convert(rho, &Cell::energy, e, &Cell::pressure);
  }
  Pack energy(const Density<Pack>& rho, const Pack& p) const override {
    return convert(rho, &Cell::pressure, p, &Cell::energy);
  }
  Pack temperature(const Density<Pack>& rho, const Pack& e) const override {
    return convert(rho, &Cell::energy, e, &Cell::temperature);
  }
  Pack energy_at_temperature(const Density<Pack>& rho, const Pack& temperature) const override {
    return convert(rho, &Cell::temperature, temperature, &Cell::energy);
  }

  /// Where two phases mix, a table has no sound or an imaginary one.
  Pack sound_speed_squared(const Density<Pack>& rho, const Pack& e) const override {
    const Pack squared = max(unbounded_sound(rho, e), Pack(least_sound_));
    const Place place = find(rho.value, &Cell::energy, e);
    const auto is_within = [](const Pack& share) { return share >= Pack(0.) && share <= Pack(1.); };
    return select(is_within(place.across) && is_within(place.along), squared, -squared);
  }

  double pressure_of_gas() const override { return pressure_of_gas_; }

  std::string range() const override {
    return fmt::format(
        "the table holds for densities from {:.6g} to {:.6g}, and temperatures from {:.6g} to {:.6g}",
        table_.densities.front(), table_.densities.back(), table_.temperatures.front(),
        table_.temperatures.back());
  }

 private:
  /// One quantity on an isotherm, between two densities.
  struct Edge {
    Pack first, rise;
    // An explicit fma gives the search and the check of a cell the same bits.
    Pack at(const Pack& across) const { return fma(across, rise, first); }
  };
  using Patch = std::array<Edge, 2>;  ///< the colder and the warmer
  /// The table's cell of each lane.
  struct Cell {
    PerLane<int> columns{}, rows{};
    Pack least_density = Pack(1.), most_density = Pack(0.);
    Patch temperature{}, pressure{}, energy{};
  };
  using Quantity = Patch Cell::*;
  /// Within the cell, from 0 to 1: in density, and in temperature.
  struct Place {
    Pack across, along;
  };

  Pack convert(const Density<Pack>& rho, Quantity known, const Pack& value, Quantity wanted) const {
    const auto [across, along] = find(rho.value, known, value);
    const Pack colder = (cell_.*wanted)[0].at(across);
    return colder + along * ((cell_.*wanted)[1].at(across) - colder);
  }

  /// c² = ∂p/∂ρ + (p/ρ² − ∂e/∂ρ) ∂p/∂e, with the derivatives by ρ at a fixed T.
  Pack unbounded_sound(const Density<Pack>& rho, const Pack& e) const {
    const Place place = find(rho.value, &Cell::energy, e);
    const auto by_density = [&](const Patch& patch) {
      return (patch[0].rise + place.along * (patch[1].rise - patch[0].rise)) /
             (cell_.most_density - cell_.least_density);
    };
    const auto by_temperature = [&](const Patch& patch) {
      return patch[1].at(place.across) - patch[0].at(place.across);
    };
    const Pack p = cell_.pressure[0].at(place.across) + place.along * by_temperature(cell_.pressure);
    return by_density(cell_.pressure) + (p * square(rho.inverse) - by_density(cell_.energy)) *
                                            by_temperature(cell_.pressure) / by_temperature(cell_.energy);
  }

  Pack across_of(const Pack& density) const {
    return (density - cell_.least_density) / (cell_.most_density - cell_.least_density);
  }

  /// Most states lie in the cell of the last one. Beyond the table, the place is outside the nearest cell.
  Place find(const Pack& density, Quantity known, const Pack& value) const {
    Pack across = across_of(density), colder = (cell_.*known)[0].at(across),
         warmer = (cell_.*known)[1].at(across);
    if (!all(density >= cell_.least_density && density < cell_.most_density && value >= colder &&
             value < warmer)) {
      search(density, known, value);
      across = across_of(density);
      colder = (cell_.*known)[0].at(across), warmer = (cell_.*known)[1].at(across);
    }
    return {across, (value - colder) / (warmer - colder)};
  }

  PANTA_INLINE Edge edge_of(Quantity quantity, const PerLane<int>& columns, const PerLane<int>& rows,
                            int shift) const {
    if (quantity == &Cell::temperature)
      return {pack_of([&](int l) { return table_.temperatures[rows[l] + shift]; }), Pack(0.)};
    const double* values = (quantity == &Cell::energy ? table_.energies : table_.pressures).data();
    const auto node = [&](int l) {
      return values + (rows[l] + shift) * table_.densities.size() + columns[l];
    };
    const Pack first = pack_of([&](int l) { return node(l)[0]; });
    return {first, pack_of([&](int l) { return node(l)[1]; }) - first};
  }

  /// The last of `count` nodes at which value_at(nodes) does not exceed the value, or the first. It is most
  /// likely near the `last` one, so the search begins with a narrow span around that.
  template <class ValueAt>
  static PerLane<int> bisect(int count, const Pack& value, const PerLane<int>& last, ValueAt value_at) {
    constexpr int widening = 8;
    PerLane<int> lows{};
    int span = 4;
    for (; span < count; span *= widening) {
      lows = integers_of([&](int l) { return std::clamp(last[l] - span / 2, 0, count - span); });
      if (all(value_at(lows, 0) <= value && value < value_at(lows, span))) break;
    }
    if (span >= count) span = count, lows = {};
    for (; span > 1; span -= span / 2) {
      const Pack step = select(value_at(lows, span / 2) <= value, Pack(std::floor(span / 2.)), Pack(0.));
      lows = integers_of([&](int l) { return lows[l] + static_cast<int>(lane(step, l)); });
    }
    return lows;
  }

  void search(const Pack& density, Quantity known, const Pack& value) const {
    const auto density_at = [&](const PerLane<int>& nodes, int shift) {
      return pack_of([&](int l) { return table_.densities[nodes[l] + shift]; });
    };
    const PerLane<int> columns = cell_.columns =
        bisect(static_cast<int>(table_.densities.size()) - 1, density, cell_.columns, density_at);
    cell_.least_density = density_at(columns, 0), cell_.most_density = density_at(columns, 1);
    const Pack across = across_of(density);
    const PerLane<int> rows = cell_.rows = bisect(static_cast<int>(table_.temperatures.size()) - 1, value,
                                                  cell_.rows, [&](const PerLane<int>& nodes, int shift) {
                                                    return edge_of(known, columns, nodes, shift).at(across);
                                                  });
    for (const Quantity quantity : {&Cell::temperature, &Cell::pressure, &Cell::energy})
      cell_.*quantity = {edge_of(quantity, columns, rows, 0), edge_of(quantity, columns, rows, 1)};
  }

  EosTable table_;
  double pressure_of_gas_ = 0, least_sound_ = 0;
  mutable Cell cell_;
};

}  // namespace

// A flat stretch of p is lowered toward the cold end, so that p = 0 falls where the vapour's pressure begins.
void EosTable::make_monotone() {
  constexpr double least_gruneisen = 1e-6, least_rise = 1e-9, notable = 0.01;
  const int columns = static_cast<int>(densities.size()), nodes = static_cast<int>(energies.size());
  const std::vector<double> given_pressures = pressures, given_energies = energies;
  const double least_heat = least_rise * std::abs(energies[nodes - 1] - energies[columns - 1]) /
                            (temperatures.back() - temperatures.front());
  for (int k = columns; k < nodes; ++k) {
    const double below = energies[k - columns],
                 warming = temperatures[k / columns] - temperatures[k / columns - 1];
    energies[k] = std::max(energies[k], below + least_rise * std::abs(below) + least_heat * warming);
  }
  for (int k = nodes - columns - 1; k >= 0; --k) {
    const double above = pressures[k + columns],
                 heat = densities[k % columns] * (energies[k + columns] - energies[k]);
    pressures[k] = std::min(pressures[k], above - least_rise * std::abs(above) - least_gruneisen * heat);
    const double scale = std::abs(given_pressures[k]) + densities[k % columns] * std::abs(energies[k]);
    if (given_pressures[k] - pressures[k] + densities[k % columns] * (energies[k] - given_energies[k]) >
        notable * scale)
      ++changed;
  }
}

std::shared_ptr<const GeneralLaw> make_tabulated(EosTable table, const Reference& reference) {
  return std::make_shared<const TabulatedLaw>(std::move(table), reference);
}

}  // namespace panta::model
