"""Every rule's entry point: run_job.py FOLDER JOB LOG"""

import sys

from predprey.studies.engine.job import run_logged

run_logged(*sys.argv[1:])
