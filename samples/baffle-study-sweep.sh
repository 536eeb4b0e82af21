#!/bin/sh
# Figures 4 to 6 of Yousufuddin's study of baffle spacing, by Kern as in the paper, and by Taborek.
# Each spacing has the tube length that the paper finds for it. Run this in the samples folder.
calcreport sweep baffle-study-b.toml --vary "L_bc=382 mm:517 mm:4" --with "L_ta=3.19, 3.25, 3.32, 3.38 m" \
  --vary shell_method=kern,taborek --show alpha_ss,dp_tube,dp_total -o baffle-study.pdf -o baffle-study.csv
