from predprey.report.figures import FIGURES
from predprey.report.style import save_figure
from predprey.studies.job import current_job
from predprey.studies.tables import read_csv

with current_job() as job:
    draw = FIGURES[job.outputs[0].stem]
    save_figure(lambda: draw(*map(read_csv, job.inputs), job.settings["titles"]), job.outputs)
