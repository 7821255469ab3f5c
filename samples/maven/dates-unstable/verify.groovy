// Run by aqlc's integration test, after the build has failed.
def log = new File(basedir, 'build.log').text
assert log =~ /\[ERROR\] .*date-rules\.aql:\[3,18\] .*\[match-boundary-moves\]/
