"""The study of Haupt and Lessmann (arXiv:2003.06271), run through dbt on simulated customers.

    python benchmarks/study [--seeds 1 2 3] [--out target/study]

Writes tables.md and two figures.
"""

import argparse
import sys
from pathlib import Path

import pandas as pd

ROOT = Path(__file__).resolve().parents[2]
sys.path[:0] = [str(ROOT / "benchmarks")]

from study import figures, tables  # noqa: E402
from study.builds import PAPER_ROWS, run_seed  # noqa: E402


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--rows", type=int, default=PAPER_ROWS)
    parser.add_argument("--out", type=Path, default=ROOT / "target" / "study")
    parser.add_argument("--tune", action="store_true", help="choose the depth on 2 inner folds")
    parser.add_argument("--resume", action="store_true", help="keep the seeds that have finished")
    args = parser.parse_args()

    folders = {seed: args.out.resolve() / f"seed_{seed}" for seed in args.seeds}
    for number, (seed, folder) in enumerate(folders.items(), start=1):
        print(f"Seed {seed} ({number} of {len(folders)})", flush=True)
        if not (args.resume and (folder / "times.parquet").exists()):
            folder.mkdir(parents=True, exist_ok=True)
            for name, table in run_seed(seed, args.rows, args.tune).items():
                table.to_parquet(folder / f"{name}.parquet")

    def of_all_seeds(name: str) -> pd.DataFrame:
        return pd.concat(
            pd.read_parquet(folder / f"{name}.parquet").assign(seed=seed)
            for seed, folder in folders.items()
        )

    text = tables.as_markdown(of_all_seeds("results"), of_all_seeds("times"))
    (args.out / "tables.md").write_text(text)
    effects = pd.read_parquet(folders[args.seeds[0]] / "effects.parquet")
    figures.effect_densities(effects).savefig(args.out / "study_densities.png")
    figures.decomposition(effects).savefig(args.out / "study_decomposition.png")
    print(text, f"The tables and figures are in {args.out}", sep="\n")


if __name__ == "__main__":
    main()
