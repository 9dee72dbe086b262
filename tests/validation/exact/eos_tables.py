"""Tables of an equation of state, made from a formula and written in the published forms."""

from dataclasses import dataclass

import numpy as np

from validation.tables import Array


@dataclass(frozen=True)
class EosTable:
    """In SI units. Each isotherm is a row."""

    densities: Array
    temperatures: Array
    pressures: Array
    energies: Array

    def as_swift(self) -> str:
        axes = (" ".join(f"{value:.16e}" for value in axis) for axis in (self.densities, self.temperatures))
        nodes = (f"{e:.16e} {p:.16e} 0 0" for e, p in zip(self.energies.flat, self.pressures.flat))
        counts = f"{len(self.densities)} {len(self.temperatures)}"
        return "\n".join(["# Made from a formula", "20200317", counts, *axes, *nodes, ""])

    def as_sesame(self, los_alamos: bool = False) -> str:
        """Los Alamos has columns that touch, and a mask at the end of each line."""
        counts = len(self.densities), len(self.temperatures)
        words = [
            *counts, *self.densities / 1e3, *self.temperatures, *self.pressures.flat, *self.energies.flat
        ]
        units = [1.0] * (2 + sum(counts)) + [1e9] * self.pressures.size + [1e6] * self.energies.size
        texts = [f"{word / unit:{15 if los_alamos else 16}.8E}" for word, unit in zip(words, units)]
        lines = ["".join(texts[k:k + 5]) for k in range(0, len(texts), 5)]
        if los_alamos:
            head = [" 0  9999   101    11   r    31720    31720   1", "a formula 1",
                    f" 1  9999   301{len(words):6d}   r    31720    31720   1"]
            return "\n".join(
                [*head, *(f"{line:75}{'1' * (len(line) // 15):0<5}" for line in lines), " 2", ""])
        head = [
            " INDEX      MATID =   9999    NWDS =        9",
            f" RECORD     TYPE =  301     NWDS = {len(words):8d}"
        ]
        return "\n".join([*head, *lines, ""])


def condensed_aluminium(columns: int = 300, rows: int = 200) -> EosTable:
    """Tillotson's law for the condensed state, with e = c_v (T − 298 K)."""
    densities = np.unique([0, 2700, *np.geomspace(1500, 9000, columns - 2)])
    temperatures = np.unique([0, 298, *np.geomspace(30, 2e5, rows - 2)])
    rho, energies = np.meshgrid(np.maximum(densities, 1), 885 * (temperatures - 298))
    mu, w = rho / 2700 - 1, 1 + np.maximum(energies, 0) / (5e6 * (rho / 2700) ** 2)
    return EosTable(densities, temperatures, (0.5 + 1.63 / w) * rho * energies + 75.2e9 * mu + 65e9 * mu**2,
                    energies)
