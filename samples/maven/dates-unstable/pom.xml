<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>dates-unstable</artifactId>
  <version>1.0</version>

  <!-- This build fails on purpose: its one view is not stable. -->
  <build>
    <plugins>
      <plugin>
        <groupId>dev.aqlc</groupId>
        <artifactId>aqlc</artifactId>
        <version>0.1.0</version>
        <executions>
          <execution>
            <goals>
              <goal>check</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
