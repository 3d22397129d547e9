"""Writes the starter project, and never over an existing file."""

import argparse
import json
import re
import shlex
from pathlib import Path

import jinja2

import profit_targeting
from profit_targeting.errors import InputError
from profit_targeting.starter.guessing import Guess, guess_mapping
from profit_targeting.starter.sampling import read_sample

FILES = {
    "dbt_project.yml": "dbt_project.yml.jinja",
    "packages.yml": "packages.yml.jinja",
    "profiles.yml": "profiles.yml.jinja",
    ".gitignore": "gitignore.jinja",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, help="where the project goes")
    parser.add_argument(
        "--campaign", type=Path, metavar="FILE", help="a past campaign: CSV, .xlsx or Parquet"
    )
    parser.add_argument("--encoding", help="of that file, if it is not Unicode or Windows-1252")


def run(args: argparse.Namespace) -> None:
    folder: Path = args.folder
    taken = [name for name in FILES if (folder / name).exists() or (folder / name).is_symlink()]
    if taken and taken != [".gitignore"]:
        raise InputError(
            f"'{folder}' already has {', '.join(taken)}, and init never overwrites. Nothing was "
            "written. Choose another folder, or add the package to that project's packages.yml."
        )
    guess = guess_mapping(read_sample(args.campaign, args.encoding)) if args.campaign else None

    templates = jinja2.Environment(
        loader=jinja2.PackageLoader("profit_targeting.starter"),
        keep_trailing_newline=True,
        trim_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    templates.filters.update(quoted=_quoted, unrendered=_unrendered)
    values = {
        "name": _project_name(folder),
        "package": dbt_package().as_posix(),
        "campaign": args.campaign and args.campaign.expanduser().resolve().as_posix(),
        "encoding": args.encoding,
        "guess": guess,
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, template in FILES.items():
        if name not in taken:
            with (folder / name).open("x", encoding="utf-8") as file:
                file.write(templates.get_template(template).render(values))
    print(_next_steps(folder, guess))


def dbt_package() -> Path:
    """The dbt package inside the wheel, or the checkout that the library is run from."""
    library = Path(profit_targeting.__file__).resolve().parent
    return library / "dbt_package" if (library / "dbt_package").is_dir() else library.parents[1]


def _project_name(folder: Path) -> str:
    name = re.sub("[^a-z0-9]+", "_", folder.resolve().name.lower()).strip("_")
    is_usable = re.match("[a-z]", name) and not name.startswith(("dbt", "profit_targeting"))
    return name if is_usable else f"shop_{name}".strip("_")


def _quoted(text: str) -> str:
    """In quotes, so that YAML does not read No as false or 010 as 8."""
    return json.dumps(text, ensure_ascii=False)


def _unrendered(text: str) -> str:
    """dbt renders a top-level string as Jinja."""
    return re.sub("[{](?=[{%#])", "{{ '{' }}", text)


def _next_steps(folder: Path, guess: Guess | None) -> str:
    build = f"    cd {shlex.quote(str(folder))} && dbt deps && dbt build"
    if guess is None:
        return (
            f"Created {folder}. Build the demo shop with\n\n{build}\n\n"
            "The list will be in exports/target_list.csv."
        )
    lines = [f"    {role}: {column or '(not found)'}" for role, column in guess.columns.items()]
    lines.append(f"    control arm: {guess.control_arm or '(not found)'}")
    lines += [f"    no feature, as every buyer has it: {name}" for name in guess.excluded]
    return (
        f"Created {folder}. These are guesses:\n\n" + "\n".join(lines) + "\n\n"
        f"Confirm them in {folder / 'dbt_project.yml'}, set your margin and costs there, and run"
        f"\n\n{build}"
    )
