# The pinned dependencies. In this environment, add fadeout itself with: pip install --no-deps .
name: fadeout
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r requirements.txt
