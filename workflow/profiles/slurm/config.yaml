# Account and partition come from the command line: see docs/cluster.md.
executor: slurm
jobs: 200
local-cores: 2
retries: 2
latency-wait: 60
keep-going: true
