- id: diffmin
  name: diffmin
  description: Refuses a commit that adds a hardcoded address, lets shared code drift or breaks a build.
  entry: diffmin lint --staged
  language: node
  pass_filenames: false
  always_run: true
  require_serial: true
