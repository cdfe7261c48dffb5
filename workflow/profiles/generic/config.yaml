# For PBS, SGE or LSF. Scheduler, account and queue are set outside: see docs/cluster.md.
executor: cluster-generic
cluster-generic-submit-cmd: submit
cluster-generic-status-cmd: status
cluster-generic-cancel-cmd: cancel
jobs: 200
local-cores: 2
retries: 2
latency-wait: 60
keep-going: true
max-status-checks-per-second: 2
