usage:
  mandatory-flags:
    desc: None. Install the package predprey beside Snakemake first, as in docs/cluster.md.
    flags: ""
  software-stack-deployment:
    conda: true
    apptainer: false
    apptainer+conda: false
    report: true
