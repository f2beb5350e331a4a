"""The settings written out for people: a commented study file, and the tables of every key.

`python -m ppipe.config.reference config/README.md` brings that page's tables up to date.
"""

import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from ppipe.config.presets import Preset
from ppipe.config.reading.keys import allowed, fields, sections

TABLES_MARK = "<!-- The rest is generated: python -m ppipe.config.reference config/README.md -->"

_WIDTH = 98
# What every study file states, since most users edit it. All else is there as a comment.
_STATED_SECTIONS = ("geometry", "mesh", "frequencies", "target")
_STATED_KEYS = ("format_version", "study", "designs", "optimizer.max_evaluations")
_PARAMETERS_EXAMPLE = "parameters:\n  geometry.chamber_depth_mm: [0.4, 0.5, 0.6]"


def study_file_text(name: str, preset: Preset) -> str:
    values = {**preset.values, "study": name}
    blocks = [
        f"# A ppipe study of {preset.title}.\n"
        "# Check it with `ppipe check FILE`, and run it with `ppipe run FILE --cores 2`.\n"
        "# A setting that is commented out shows its default. To change one, remove the # before\n"
        "# it and before the name of its section."
    ]
    blocks += ["\n".join(_entry(key, values)) for key in _STATED_KEYS if "." not in key]
    for section in sorted(sections(), key=lambda name: not _is_stated_section(name)):
        mark = "" if _is_stated_section(section) else "#"
        lines = [*_comment(_summary(section), ""), f"{mark}{section}:"]
        lines += [line for key in _keys_in(section) for line in _entry(key, values)]
        blocks.append("\n".join(lines))
    example = textwrap.indent(_PARAMETERS_EXAMPLE, "#")
    blocks.append("\n".join([*_comment(f"{_meaning('parameters')} An example:", ""), example]))
    return "\n\n".join(blocks) + "\n"


def with_current_tables(page: str) -> str:
    tables = [_table("Top level", "", _keys_in(""))]
    tables += [_table(f"`{name}`", _summary(name), _keys_in(name)) for name in sections()]
    return f"{page.partition(TABLES_MARK)[0]}{TABLES_MARK}\n\n" + "\n\n".join(tables) + "\n"


def _entry(key: str, values: dict[str, Any]) -> Iterator[str]:
    section, _, name = key.rpartition(".")
    indent, value = "  " if section else "", values.get(key, _default(key))
    in_use = section in _STATED_SECTIONS and isinstance(value, str | int | float)
    mark = "" if in_use or key in values or key in _STATED_KEYS else "#"
    choices = allowed(key) if "Literal" in repr(fields()[key].annotation) else ""
    yield from _comment(_meaning(key) + (f" Allowed: {choices}." if choices else ""), indent)
    yield f"{indent}{mark}{name}: {_as_yaml(value)}"


def _table(title: str, summary: str, keys: list[str]) -> str:
    rows = [
        f"| `{key.rpartition('.')[2]}` | `{_as_yaml(_default(key))}` | {allowed(key)} "
        f"| {_meaning(key)} |"
        for key in keys
    ]
    table = "\n".join(["| Key | Default | Allowed | Meaning |", "|---|---|---|---|", *rows])
    return "\n\n".join(part for part in (f"### {title}", summary, table) if part)


def _is_stated_section(section: str) -> bool:
    return section in _STATED_SECTIONS or any(key in _STATED_KEYS for key in _keys_in(section))


def _keys_in(section: str) -> list[str]:
    return [key for key in fields() if key.rpartition(".")[0] == section]


def _default(key: str) -> Any:
    return fields()[key].get_default(call_default_factory=True)


def _meaning(key: str) -> str:
    return " ".join((fields()[key].description or "").split())


def _summary(section: str) -> str:
    return " ".join((sections()[section].__doc__ or "").split())


def _comment(text: str, indent: str) -> list[str]:
    return textwrap.wrap(
        text, _WIDTH, initial_indent=f"{indent}# ", subsequent_indent=f"{indent}# "
    )


def _as_yaml(value: Any) -> str:
    if isinstance(value, float):
        return f"{value:.10g}"
    return yaml.safe_dump([value], default_flow_style=True, allow_unicode=True).strip()[1:-1]


if __name__ == "__main__":
    readme = Path(sys.argv[1])
    readme.write_text(with_current_tables(readme.read_text("utf-8")), "utf-8")
