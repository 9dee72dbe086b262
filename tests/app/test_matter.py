"""Tables of an equation of state as they are saved, and what the laws of matter refuse."""

import numpy as np
import pytest

from support.runner import Runner, settings
from validation import PARAMS
from validation.exact.eos_tables import condensed_aluminium
from validation.output import Output

TABLE = condensed_aluminium(40, 30)
SWIFT = TABLE.as_swift()
IMPACT = PARAMS / "matter/plane_impact.yaml", *settings("mesh.cells=[80]", "constants.speed=1000",
                                                        "time.end=1e-6")
MIXTURE = PARAMS / "matter/epoxy_spinel.yaml", *settings("mesh.cells=[40]")
BAR = PARAMS / "matter/broken_bar.yaml", *settings("mesh.cells=[41]")
PISTON = PARAMS / "matter/porous_piston.yaml", *settings("mesh.cells=[40]")


def with_table(panta: Runner, text: str, encoding: str = "utf-8") -> tuple:
    path = panta.folder / "table.txt"
    path.write_bytes(text.encode(encoding))
    return *IMPACT, *settings(f"material={{density: 2700, eos: {{type: table, file: {path}}}}}")


FORMS = {
    "sandia": (TABLE.as_sesame(), "utf-8"),
    "los_alamos": (TABLE.as_sesame(los_alamos=True), "utf-8"),
    "windows": (TABLE.as_sesame(los_alamos=True).replace("\n", "\r\n"), "utf-16"),
    "fortran": (TABLE.as_sesame().replace("E+", "D+"), "utf-8"),
    "swift_without_date": (SWIFT.replace("20200317\n", "\n").replace(" ", "\t"), "utf-8-sig"),
}


@pytest.mark.parametrize("text, encoding", FORMS.values(), ids=FORMS.keys())
def test_each_form_of_a_table_gives_the_same_run(panta: Runner, text: str, encoding: str) -> None:
    first = panta.solve(*with_table(panta, SWIFT)).history
    other = panta.solve(*with_table(panta, text, encoding), output="other").history
    assert other["kinetic_energy"][-1] == pytest.approx(first["kinetic_energy"][-1], rel=1e-6)


@pytest.mark.parametrize("text, words",
                         [("", "is empty"),
                          (SWIFT[:len(SWIFT) // 2].rpartition("\n")[0], "ends before the table does"),
                          ("rho,T,p\n1,2,3\n", "is neither a SESAME file"),
                          (TABLE.as_sesame().replace("301", "303"), "has no record 301"),
                          (SWIFT.replace("40 30", "40000 30000"), "the limit is"),
                          (SWIFT.replace(".", ",", 3), "table.txt:4: '0,0"),
                          (SWIFT.replace("1.5000000000000000e+03", "1.5e9"), "the densities must rise"), ],
                         ids=["empty", "cut", "csv", "ions", "huge", "commas", "unsorted"])
def test_a_bad_table_gets_one_clear_error(panta: Runner, text: str, words: str) -> None:
    assert words in panta.run(*with_table(panta, text), "--check", status=2).error


def test_leaving_a_table_stops_the_run_with_the_place(panta: Runner) -> None:
    error = panta.run(*with_table(panta, SWIFT), *settings("constants.speed=40000"), status=3).error
    assert "at position" in error and "the table holds for densities from 0 to 9000" in error


def test_a_run_goes_on_from_its_own_copy_of_the_table(panta: Runner) -> None:
    whole = panta.solve(*with_table(panta, SWIFT), output="whole")
    panta.run(*with_table(panta, SWIFT), *settings("time.max_steps=7"), "--output", "parts")
    (panta.folder / "table.txt").unlink()
    panta.run("parts/case.yaml", *settings("time.max_steps=null"), "--output", "parts", "--restart", "auto",
              ranks=2)
    assert np.array_equal(Output(panta.folder / "parts").history()["energy"], whole.history["energy"])


@pytest.mark.parametrize("case", [MIXTURE, PISTON, BAR], ids=["mixture", "porosity", "fracture"])
def test_the_resolved_case_runs_as_it_is(panta: Runner, case: tuple) -> None:
    first = panta.solve(*case).history
    assert np.array_equal(first["kinetic_energy"],
                          panta.solve("out/case.yaml", output="again").history["kinetic_energy"])


def test_flaws_depend_on_the_seed_and_not_on_the_ranks(panta: Runner) -> None:
    def work(seed: int, ranks: int) -> float:
        changes = settings(f"material.fracture.weibull={{modulus: 3, seed: {seed}}}",
                           "initial.0.velocity=[30 * x]")
        return panta.solve(*BAR, *changes, output=f"{seed}_{ranks}", ranks=ranks).history["work"][-1]

    assert work(1, 1) == work(1, 3) != work(2, 1)


REFUSED = [(MIXTURE, "initial.0.fractions.epoxy=0.5", "add up to 0.9046"),
           (MIXTURE, "initial.0.fractions={epoxi: 1}", "did you mean 'epoxy'"),
           (MIXTURE, "initial.0.fractions=null", "fractions: is missing"),
           (MIXTURE, "initial.0.density=2000", "follows from the fractions"),
           (MIXTURE, "scheme.flux=rusanov", "rusanov is not supported with eos.type mixture"),
           (MIXTURE, "material.heat.wave_speed=1", "conduction is not supported"),
           (MIXTURE, "boundaries.x_upper={type: outlet, pressure: 1e5}", "an outlet is not supported"),
           (MIXTURE, "material.eos.components.epoxy=basalt", "tillotson is not supported in a mixture"),
           (PISTON, "initial.0.fractions={a: 1}", "needs a material whose eos.type is mixture"),
           (PISTON, "material.porosity.sound_speed=6000", "must not exceed that of the matrix"),
           (PISTON, "material.eos.incipient_vaporisation=2e7", "must be above incipient_vaporisation"),
           (PISTON, "time.acoustics=implicit", "implicit acoustics are not supported"),
           (BAR, "mesh.refinement.levels=1", "is not supported with mesh.refinement"),
           (BAR, "material.plasticity={type: drucker_prager, friction_angle: 9, dilatancy_angle: 20}",
            "must not exceed"),
           (IMPACT, "material={from: steam, eos: {vapour: {entropy: -1e6}}}", "never in equilibrium"),
           (IMPACT, "output.fields=[distension]", "it needs porosity"), ]


@pytest.mark.parametrize("case, change, words", REFUSED, ids=[change for _, change, _ in REFUSED])
def test_what_does_not_work_is_refused_by_name(panta: Runner, case: tuple, change: str, words: str) -> None:
    assert words in panta.run(*case, *settings(change), "--check", status=2).error


def test_a_yield_stress_can_fall_with_the_damage(panta: Runner) -> None:
    law = settings("material.plasticity={type: von_mises, yield_stress: 2e8 * (1 - damage)}",
                   "material.failed_friction=null", "material.damage={type: plastic_strain, limit: 1}",
                   "scheme.method=fv", "output.fields=[von_mises, damage]",
                   )
    probe = Output(panta.solve(PARAMS / "laws/simple_shear.yaml", *law).folder).probe("middle")
    assert probe["damage"][-1] == pytest.approx(0.5 / np.sqrt(3), rel=0.02)
    assert probe["von_mises"][-1] == pytest.approx(2e8 * (1 - probe["damage"][-1]), rel=0.01)
