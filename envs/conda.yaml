# What the rules need, for `snakemake --sdm conda`. A test keeps it in step with pyproject.toml.
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - arviz-stats>=0.8
  - beautifulsoup4>=4.13
  - contourpy>=1.3
  - filelock>=3.30
  - jinja2>=3.1
  - matplotlib-base>=3.10
  - numba>=0.68,<0.69
  - numpy>=2.2
  - pandas>=3.0
  - platformdirs>=4.3
  - pooch>=1.8
  - pyarrow>=20
  - pydantic>=2.10
  - python-calamine>=0.11
  - python-dateutil>=2.9
  - pyyaml>=6
  - scipy>=1.15
  - sympy>=1.13
  - tqdm>=4.67
