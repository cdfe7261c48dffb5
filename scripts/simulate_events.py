from predprey.studies.dynamics.individuals import simulate_cells
from predprey.studies.job import current_job
from predprey.studies.tables import write_csv

with current_job() as job:
    write_csv(job.outputs[0], simulate_cells(job.settings))
