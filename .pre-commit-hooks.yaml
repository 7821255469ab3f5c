# The hook checks whole folders, since one changed file can make a view in another unstable.
# It runs on every commit: a filter on names is not shown deleted files, and a dictionary, table,
# map or baseline can have any name.
- id: aqlc-check
  name: aqlc check
  description: Fails if an AQL output view is not stable. Needs a JDK and Maven.
  entry: aqlc check
  args: [.]
  language: script
  always_run: true
  pass_filenames: false
