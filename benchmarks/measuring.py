"""Time a whole process. It needs Linux or macOS."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

HERE = Path(__file__).resolve().parent
CASE = HERE.parent / "samples" / "oil-cooler.toml"
MEMORY_UNITS_PER_MB = 1e6 if sys.platform == "darwin" else 1e6 / 1024


def measure(*arguments: str | Path, status: int = 0) -> tuple[float, float]:
    """The seconds and the peak megabytes of one Python process, which must exit with this status."""
    start = time.perf_counter()
    with tempfile.TemporaryFile() as log:
        process = subprocess.Popen([sys.executable, *arguments], stdout=log, stderr=log)
        _, ending, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if os.waitstatus_to_exitcode(ending) != status:
            log.seek(0)
            sys.exit(log.read().decode())
    return seconds, usage.ru_maxrss / MEMORY_UNITS_PER_MB
