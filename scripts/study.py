"""A small study to copy from. Run it as `.venv/bin/python scripts/study.py [FOLDER]`."""

import argparse

from paretoshop import compare

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("folder", nargs="?", help="where to save the study, or to resume it from")
folder = parser.parse_args().folder

study = compare(
    ["la02", "la03"],
    selectors=["nsga2", "spea2"],
    # external=[("mine", "./my-selector", "my-parameters.txt")],
    runs=6,
    generations=50,
    out=folder,
    resume=folder is not None,
)

print(study)
for name, shop in study.instances.items():
    print(name, "Y_BK:", shop.y_bk, "coverage by nsga2:", shop.coverage("nsga2"))
