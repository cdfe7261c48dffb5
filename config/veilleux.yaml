# Jost & Ellner (2000), on the Paramecium and Didinium series of Veilleux (1976) as digitised by
# C. Jost. The file is downloaded; `--config data=PATH` uses a copy of your own.
name: veilleux
kind: gradient
url: https://raw.githubusercontent.com/FinYang/tsdl/56e091544cb81e573ee6db20c6f9cd39c70e6243/data-raw/data/veilleux.dat
sha256: b57cf67ab72a929e135f549d887d4b82047a36b4c7d2d667b5b15e3f4897eeca
prey_delay: 0.5  # days
count_errors: [0.417, 0.165]
