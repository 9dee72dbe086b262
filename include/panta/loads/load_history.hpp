// How the loads vary in time, so that no step jumps over one that switches on, or over a short pulse.
//
// It follows the parts of their formulas that depend on t alone, such as t > 1 in (x < 0)*(t > 1), and smooth
// waves such as sin(x − t) at a few positions. Tables need no shorter step, since formulas integrate them
// over it. But the flux through a side is not linear in the state beyond it, so a step does end where that
// state changes much.
#pragma once

#include "panta/config/case.hpp"
#include "panta/config/formula_in_time.hpp"

namespace panta::loads {

class LoadHistory {
 public:
  explicit LoadHistory(const config::Case& setup);

  /// The longest step from `time`, up to `dt`, during which every part is close to a parabola. It ends where
  /// one jumps, or where the state of a side turns sharply.
  double limit_step(double time, double dt);

 private:
  struct Part {
    PackFormula formula;
    Vec3 position{};
    double range = 0;      ///< of its values during the run
    double peak_time = 0;  ///< at which it differs most from its start

    void survey(double end);
    Pack at(const Pack& times) const;
    bool is_resolved(double time, double dt) const;
  };

  /// One quantity of a side's state, at one position.
  struct Gauge {
    config::Formula formula;
    config::Corners corners;
    Vec3 position;
    double scale;  ///< the change at which the flux is far from linear, unless the value itself is larger

    double limit_step(double time, double dt);
  };

  void add(const config::Formula& formula, std::span<const Vec3> positions, double end);
  void add_gauges(const config::Case& setup, int side);
  double limit_step_for_parts(double time, double dt) const;

  std::vector<Part> parts_;
  std::vector<Gauge> gauges_;
};

}  // namespace panta::loads
