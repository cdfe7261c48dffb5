import pandas as pd

from predprey.studies.claims import scorecard
from predprey.studies.dynamics.jensen_claims import jensen_claims
from predprey.studies.dynamics.thesis_claims import thesis_claims
from predprey.studies.job import current_job
from predprey.studies.tables import gather_csv, write_tables

with current_job() as job:
    tables = dict.fromkeys(["outcomes", "enrichment"], pd.DataFrame()) | gather_csv(job.inputs)
    claims = []
    if job.settings["scorecard"]:
        claims = [*thesis_claims(tables, job.settings["seed"]), *jensen_claims(tables)]
    write_tables(job.outputs, tables | {"scorecard": scorecard(claims)})
