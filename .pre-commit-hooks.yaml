- id: diffmin
  name: diffmin
  description: Refuses a commit that adds a finding, lets a shared file drift or changes a dumped image.
  entry: diffmin lint --staged
  language: node
  pass_filenames: false
  always_run: true
  require_serial: true
