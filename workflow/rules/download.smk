checkpoint download_public_data:
    """Fetch the public file of one study. If that fails, the study is left out with the reason."""
    output:
        in_results("downloads/{study}.txt"),
    log:
        in_results("logs/download_public_data/{study}.log"),
    localrule: True
    params:
        url=lambda wildcards: STUDY.downloads[wildcards.study].url,
    message:
        "Downloading {params.url}"
    run:
        STUDY.downloads[wildcards.study].attempt()
