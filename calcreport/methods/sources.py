"""The publications that the methods cite."""

from calcreport.model.sources import Source

THOME = Source(
    "Thome",
    "J. R. Thome, Engineering Data Book III, chapter 3, “Single-Phase Shell-Side Flows and Heat Transfer”, "
    "Wolverine Tube Inc. It presents the method of J. Taborek (1983).",
    brackets="[]",
)
SHAH = Source(
    "Shah",
    "R. K. Shah and D. P. Sekulić, Fundamentals of Heat Exchanger Design, Wiley, 2003, §8.5.",
)
BELL = Source(
    "Bell",
    "Wolverine Tube Heat Transfer Data Book, §2.6, “Delaware Method for Shell-Side Rating of Shell and Tube "
    "Heat Exchangers”, Wolverine Tube Inc. It presents Bell’s form of the method.",
)
LECTURE = Source(
    "TFD-HE13",
    "Course module TFD-HE13, Shell & Tube Heat Exchanger Design, after Kakaç and Liu (2002).",
)
