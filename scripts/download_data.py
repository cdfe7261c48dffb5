from predprey.studies.gradient.data import download
from predprey.studies.job import current_job

with current_job() as job:
    download(job.settings["url"], job.settings["sha256"], job.outputs[0])
