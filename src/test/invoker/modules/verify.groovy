def classes = new File(basedir, 'rules/target/generated-sources/aql/aql').list()
assert classes.sort() == ['DateRules.java', 'TimeRules.java']

def log = new File(basedir, 'build.log').text
assert log.contains('Times: stable')
assert log.contains('aqlc:generate')
assert log.contains('User property: aqlc.writeBaseline')
