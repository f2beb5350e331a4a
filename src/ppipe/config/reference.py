"""The settings written out for people: study files to start from, and the tables of every key.

`python -m ppipe.config.reference config/README.md` brings that page's tables up to date.
"""

import io
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML

from ppipe.config.presets import PRESETS, preset_title
from ppipe.config.reading.keys import allowed, fields, sections
from ppipe.config.reading.yaml_file import parse_study
from ppipe.config.settings import STUDY_FORMAT_VERSION

TABLES_MARK = "<!-- The rest is generated: python -m ppipe.config.reference config/README.md -->"

_WIDTH = 98
_PARAMETERS_EXAMPLE = "parameters:\n  geometry.chamber_depth_mm: [0.4, 0.5, 0.6]"


def study_file_text(name: str, preset: str) -> str:
    """The preset as it is written, with a name."""
    title, _, body = PRESETS[preset].read_text("utf-8").partition("\n")
    return (
        f"{title}\n"
        "# Every other key: config/README.md in ppipe's source, or `ppipe init DIR --all-keys`.\n"
        f"format_version: {STUDY_FORMAT_VERSION}\nstudy: {_as_yaml(name)}\n{body}"
    )


def all_keys_text(name: str, preset: str) -> str:
    """The same study, with every key explained, and those that it leaves out as comments."""
    values: dict[str, Any] = {}
    for key, value in parse_study(study_file_text(name, preset), preset).items():
        values |= {f"{key}.{k}": v for k, v in value.items()} if key in sections() else {key: value}
    stated = {key.partition(".")[0] for key in values}
    blocks = [
        f"# {preset_title(preset)}\n"
        "# A setting that is commented out shows its default. To change one, remove the # before\n"
        "# it and before the name of its section."
    ]
    blocks += ["\n".join(_entry(key, values)) for key in _keys_in("") if key != "parameters"]
    for section in sorted(sections(), key=lambda name: name not in stated):
        lines = [*_comment(_summary(section), ""), f"{'' if section in stated else '#'}{section}:"]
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
    mark = "" if key in values else "#"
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
    yaml, text = YAML(typ="safe", pure=True), io.StringIO()
    # Snakemake reads a study as YAML 1.1, so a name such as `no` needs its quotes.
    yaml.default_flow_style, yaml.version, yaml.width = True, (1, 1), sys.maxsize
    yaml.dump([value], text)
    return text.getvalue().partition("[")[2].strip()[:-1]


if __name__ == "__main__":
    readme = Path(sys.argv[1])
    readme.write_text(with_current_tables(readme.read_text("utf-8")), "utf-8")
