# Both take the folders and flags of `figwright build` as `args`, or else go by figwright.toml.
# They always run, since a deleted spec is among no commit's files, and a build with nothing to do is quick.
- id: figwright
  name: build figures
  description: Rebuild the figures whose specs have changed.
  entry: figwright build
  language: python
  pass_filenames: false
  always_run: true
- id: figwright-check
  name: check figures
  description: Fail if a figure is stale, missing or orphaned.
  entry: figwright build --check
  language: python
  pass_filenames: false
  always_run: true
