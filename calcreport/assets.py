"""Where the templates, styles, samples and fonts are."""

from importlib.util import find_spec
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries the folders inside the package; a checkout has them beside it.
_ROOT = _PACKAGE / "_assets" if (_PACKAGE / "_assets").is_dir() else _PACKAGE.parent

TEMPLATES = _ROOT / "report_templates"
STYLES = _ROOT / "styles"
SAMPLES = _ROOT / "samples"


def fonts() -> Path:
    """Matplotlib's font folder, found without the cost of importing Matplotlib."""
    spec = find_spec("matplotlib")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("calcreport takes its fonts from Matplotlib: pip install matplotlib")
    return Path(spec.origin).resolve().parent / "mpl-data" / "fonts" / "ttf"
