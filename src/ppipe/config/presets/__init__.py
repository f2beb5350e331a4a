"""Starting points for `ppipe init`. Each YAML file in this folder is one: a study without a name.

Its first line is a comment that says what it is.
"""

import re
from pathlib import Path

PRESETS = {
    path.stem: path
    for path in sorted(
        Path(__file__).parent.glob("*.yaml"),
        key=lambda path: re.sub(r"\d+", lambda digits: digits[0].zfill(4), path.stem),
    )
}


def preset_title(preset: str) -> str:
    return PRESETS[preset].read_text("utf-8").partition("\n")[0].lstrip("# ")
