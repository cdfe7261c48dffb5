from predprey.report.pages import write_report
from predprey.studies.job import current_job

with current_job() as job:
    write_report(job.settings, job.outputs[0])
