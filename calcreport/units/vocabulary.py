"""The words that engineers write for units, and what each may mean."""

from dataclasses import replace
from fractions import Fraction
from functools import cache

import pint

from calcreport.units.unit import Unit, from_pint

# Label: (Pint's name, other spellings). Pint's own reading of short words is not safe: C is a coulomb to
# it, fpi a femto-pi, and its Btu and calorie are not the International Table ones.
_UNITS = {
    "m": ("meter", "metre metres meter meters mtr"),
    "mm": ("millimeter", ""),
    "cm": ("centimeter", ""),
    "dm": ("decimeter", ""),
    "km": ("kilometer", ""),
    "µm": ("micrometer", "μm um micron microns"),
    "in": ("inch", 'inch inches ins "'),
    "ft": ("foot", "foot feet '"),
    "mil": ("thou", "mils thou"),
    "yd": ("yard", ""),
    "kft": ("kilofoot", ""),
    "kcmil": ("kilocmil", ""),
    "mi": ("mile", "mile miles"),
    "kg": ("kilogram", "kgs"),
    "g": ("gram", "gm gram grams"),
    "mg": ("milligram", ""),
    "Mg": ("megagram", ""),
    "t": ("metric_ton", "te MT tonne tonnes"),
    "lb": ("pound", "lbs lbm lb_m # pound pounds"),
    "klb": ("kilopound", "klbs klbm"),
    "MMlb": ("megapound", ""),
    "slug": ("slug", "slugs"),
    "s": ("second", "sec secs"),
    "min": ("minute", "mins"),
    "h": ("hour", "hr hrs hour hours"),
    "d": ("day", "day days"),
    "yr": ("julian_year", "year years"),
    "K": ("kelvin", "°K kelvin kelvins"),
    "°C": ("delta_degC", "C celsius centigrade"),
    "°F": ("delta_degF", "F fahrenheit"),
    "°R": ("rankine", "R rankine"),
    "°": ("degree", "deg degs degree degrees"),
    "rad": ("radian", ""),
    "rev": ("revolution", "revs"),
    "N": ("newton", ""),
    "kN": ("kilonewton", ""),
    "mN": ("millinewton", ""),
    "MN": ("meganewton", ""),
    "lbf": ("force_pound", "lb_f"),
    "kip": ("kip", "kips"),
    "kgf": ("force_kilogram", "kp"),
    "Pa": ("pascal", ""),
    "µPa": ("micropascal", "μPa uPa"),
    "mPa": ("millipascal", ""),
    "hPa": ("hectopascal", ""),
    "kPa": ("kilopascal", ""),
    "MPa": ("megapascal", ""),
    "GPa": ("gigapascal", ""),
    "bar": ("bar", "bars"),
    "mbar": ("millibar", ""),
    "atm": ("atmosphere", ""),
    "psi": ("psi", ""),
    "ksi": ("kip/inch**2", ""),
    "psf": ("force_pound/foot**2", ""),
    "ksf": ("kip/foot**2", ""),
    "plf": ("force_pound/foot", ""),
    "klf": ("kip/foot", ""),
    "mmHg": ("mmHg", ""),
    "inHg": ("inHg", ""),
    "mmWC": ("mmH2O", ""),
    "mWC": ("meter_H2O", ""),
    "inWC": ("inch*mmH2O/millimeter", ""),
    "ftWC": ("foot_H2O", ""),
    "J": ("joule", ""),
    "mJ": ("millijoule", ""),
    "kJ": ("kilojoule", ""),
    "MJ": ("megajoule", ""),
    "GJ": ("gigajoule", ""),
    "cal": ("cal_it", "calorie calories"),
    "kcal": ("kilocal_it", "Cal kilocalorie kilocalories"),
    "Gcal": ("gigacal_it", ""),
    "Btu": ("Btu_it", "BTU Btus"),
    "kBtu": ("kiloBtu_it", ""),
    "MMBtu": ("megaBtu_it", ""),
    "W": ("watt", "watt watts"),
    "mW": ("milliwatt", ""),
    "kW": ("kilowatt", ""),
    "MW": ("megawatt", ""),
    "kWh": ("kilowatt_hour", ""),
    "hp": ("horsepower", ""),
    "rpm": ("revolution/minute", ""),
    "V": ("volt", "volts"),
    "kV": ("kilovolt", ""),
    "A": ("ampere", "amps"),
    "kA": ("kiloampere", ""),
    "ohm": ("ohm", "ohms"),
    "mohm": ("milliohm", ""),
    "kVA": ("kilovolt*ampere", ""),
    "Hz": ("1/second", ""),
    "mol": ("mole", ""),
    "kmol": ("kilomole", ""),
    "lbmol": ("mole*pound/gram", ""),
    "P": ("poise", "poise"),
    "cP": ("centipoise", "cps cPs"),
    "µP": ("micropoise", "μP uP"),
    "St": ("stokes", ""),
    "cSt": ("centistokes", ""),
    "L": ("liter", "l litre litres liter liters"),
    "mL": ("milliliter", "ml cc"),
    "US gal": ("gallon", "USgal"),
    "US gal/min": ("gallon/minute", "gpm"),
    "bbl": ("oil_barrel", ""),
    "ft³/min": ("foot**3/minute", "cfm"),
    "ft³/s": ("foot**3/second", "cfs"),
    "mph": ("mile/hour", ""),
    "t/h": ("metric_ton/hour", "tph"),
    "lb/h": ("pound/hour", "pph"),
    "klb/h": ("kilopound/hour", "kpph"),
    "t/d": ("metric_ton/day", "tpd MTPD"),
    "ft³": ("foot**3", "cf cft"),
    "lb/ft³": ("pound/foot**3", "pcf"),
    "lbf/ft³": ("force_pound/foot**3", ""),
    "ft/s": ("foot/second", "fps"),
    "in⁻¹": ("1/inch", "fpi"),
    "ppm": ("ppm", ""),
    "%": ("percent", "percent pct"),
}
# Words with several meanings in the trade. They are here so that a refusal can name each meaning.
_AMBIGUOUS = {
    "MBtu": {"kBtu": "kiloBtu_it", "MMBtu": "megaBtu_it"},
    "Mlb": {"klb": "kilopound", "MMlb": "megapound"},
    "ton": {"t": "metric_ton", "short_ton": "short_ton", "long_ton": "long_ton"},
    "tons": {"t": "metric_ton", "short_ton": "short_ton", "long_ton": "long_ton"},
    "gal": {"USgal": "gallon", "imperial_gallon": "imperial_gallon"},
}
# In kg/cm² and lb/in² the mass stands for its weight; the dimension expected tells which is meant.
_WEIGHTS = {"kg": "kgf", "lb": "lbf", "lb/ft³": "lbf/ft³"}
_ZERO_POINTS = {"°C": Fraction("273.15"), "°F": Fraction("459.67") * 5 / 9}
_SHORTEST_PINT_NAME = 6
_LONGEST_RUN = 3

_LABELS = {word: label for label, (_, others) in _UNITS.items() for word in (label, *others.split())}
_WORDS = (*_LABELS, *_AMBIGUOUS)
_FOLDED: dict[str, list[str]] = {}
for _word in _WORDS:
    _FOLDED.setdefault(_word.lower(), []).append(_word)


def zero_point(unit: Unit) -> Fraction:
    """The SI value of this unit's zero, when it stands alone for a temperature."""
    return _ZERO_POINTS.get(unit.label, Fraction(0))


@cache
def meanings(word: str, any_case: bool) -> tuple[tuple[Unit, ...], ...]:
    """Each way to read a word, as the units that it runs together: 'mK' is (m, K)."""
    if word.lower() in _FOLDED:
        return tuple((unit,) for unit in _units(word, any_case))
    runs = _runs(word, any_case, _LONGEST_RUN)
    # Two units of one dimension are never run together, so 'kg/mmm' cannot pass for a density.
    distinct = tuple(run for run in runs if len({unit.dimension for unit in run}) == len(run))
    return distinct or _spelled_out(word)


def _units(word: str, any_case: bool) -> list[Unit]:
    spellings = [known for known in _FOLDED.get(word.lower(), ()) if any_case or known == word]
    names: dict[str, str] = {}
    for spelling in spellings:
        if spelling in _AMBIGUOUS:
            names |= _AMBIGUOUS[spelling]
            continue
        label = _LABELS[spelling]
        names |= {each: _UNITS[each][0] for each in (label, _WEIGHTS.get(label, label))}
    return [replace(from_pint(name), label=label) for label, name in names.items()]


def _runs(word: str, any_case: bool, most: int) -> list[tuple[Unit, ...]]:
    runs: list[tuple[Unit, ...]] = [(unit,) for unit in _units(word, any_case)]
    for cut in range(1, len(word) if most > 1 else 0):
        for head in _units(word[:cut], any_case):
            runs += [(head, *tail) for tail in _runs(word[cut:], any_case, most - 1)]
    return runs


def _spelled_out(word: str) -> tuple[tuple[Unit, ...], ...]:
    """A full name such as 'centipoise', which Pint can be trusted with."""
    if len(word) < _SHORTEST_PINT_NAME or not word.isascii() or not word.replace("_", "").isalpha():
        return ()
    name = word if "_" in word else word.lower()
    try:
        unit = from_pint(name)
    except (pint.PintError, AttributeError, ValueError):
        return ()
    # A temperature scale needs its zero point, and a pure number would let 'million' or 'percent' hide.
    is_safe = any(unit.dimension.powers) and (name.startswith("delta_") or not unit.dimension.powers[3])
    return ((unit,),) if is_safe else ()
