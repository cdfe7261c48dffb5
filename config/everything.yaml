# Every figure and table of the five sources, each study at its source's own size.
# `--config data_folder=FOLDER` names a folder with the series that do not come with predprey.
name: everything
kind: everything
