"""Taborek's version of the Delaware method, as Thome's Engineering Data Book III prints it."""

from calcreport.methods.sources import BELL, SHAH, THOME
from calcreport.methods.taborek import geometry, heat_transfer, inputs, pressure_drop, rules
from calcreport.model.figures import Curves, Factors, Shares, Sketch
from calcreport.model.method import Method, Statement

_FACTORS = ("J_C", "J_L", "J_B", "J_R", "J_S", "J_mu")
_ZONES = ("dp_c", "dp_w", "dp_e")

METHOD = Method(
    name="taborek",
    title="Shell-side heat transfer and pressure drop by Taborek’s Delaware method",
    purpose="This calculation finds the shell-side heat transfer coefficient and pressure drop of a "
    "shell-and-tube heat exchanger, from its geometry, flow and fluid properties.",
    input_groups=inputs.GROUPS,
    sections=(geometry.BUNDLE, geometry.LOW_FINS, *heat_transfer.SECTIONS, *pressure_drop.SECTIONS),
    rules=rules.RULES,
    results=(
        "Re",
        "alpha_I",
        *_FACTORS,
        "alpha_ss",
        "A_o",
        *_ZONES,
        "dp_total",
        "dp_ni",
        "dp_no",
        "dp_shell",
    ),
    headline=("alpha_ss", "A_o", "dp_total", "dp_shell"),
    figures=(
        Sketch(
            "Cross-section, to scale. The tubes show the pitch and the layout, not the count or any pass lanes.",
            "cross-section",
        ),
        Sketch("Baffle layout, to scale.", "baffle layout"),
        Curves(
            "Heat transfer and friction factors of the ideal tube bank, for this layout and pitch.",
            "Re",
            ("f_I", "j_I"),
            (0, 5),
        ),
        Factors(
            "From the ideal coefficient to the shell-side coefficient. Each bar is what remains after the "
            "factors down to its own.",
            "alpha_I",
            _FACTORS,
            "alpha_ss",
        ),
        Shares("Where the pressure is lost.", ("dp_ni", *_ZONES, "dp_no")),
    ),
    premises=(
        Statement("The fluid stays in one phase, in one shell pass with single-segmental baffles.", THOME["§3.1"]),
        Statement("The tubes are spread evenly inside the outer tube limit, windows included.", SHAH["§8.5.2"]),
        Statement("Properties are constant, at the mean bulk temperature.", THOME["§3.4"]),
    ),
    accuracy=Statement(
        "The method is approximate even for plain tubes. "
        "HTRI compared the Delaware method with 972 measured coefficients and 1332 measured pressure drops. "
        "Its coefficients ran from about 50 % low to 100 % high, and were about 15 % low on average. Its pressure "
        "drops ran from about 50 % low to 200 % high; on average they were about 5 % low, which is unsafe, above "
        "{Re} = 1000, and about 100 % high below {Re} = 10. These figures are for Bell’s form of the method, "
        "from which Taborek’s derives. The digits in this report serve checking, and do not imply accuracy.",
        BELL["§2.6.1"],
    ),
)
