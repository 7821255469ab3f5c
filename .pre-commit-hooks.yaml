# The hook checks whole folders, since one changed file can make a view in another unstable.
- id: aqlc-check
  name: aqlc check
  description: Fails if an AQL output view is not stable. Needs a JDK and Maven.
  entry: aqlc check
  args: [.]
  language: script
  files: \.(aql|dict)$
  pass_filenames: false
