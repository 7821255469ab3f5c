// Run by aqlc's integration test, after the build.
assert new File(basedir, 'build.log').text.contains('Dates: stable')
assert new File(basedir, 'target/aqlc.sarif').text.contains('"version": "2.1.0"')
assert new File(basedir, 'target/surefire-reports/example.IsoDatesTest.txt').text.contains('Tests run: 2, Failures: 0')
