<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>example</groupId>
  <artifactId>parent</artifactId>
  <version>1.0</version>
  <packaging>pom</packaging>

  <modules>
    <module>rules</module>
  </modules>

  <!-- The parent has no programs. Its module inherits two executions that share a package. -->
  <build>
    <plugins>
      <plugin>
        <groupId>dev.aqlc</groupId>
        <artifactId>aqlc</artifactId>
        <version>@project.version@</version>
        <executions>
          <execution>
            <id>dates</id>
            <goals>
              <goal>check</goal>
              <goal>generate</goal>
            </goals>
            <configuration>
              <includes>
                <include>dates/**</include>
              </includes>
            </configuration>
          </execution>
          <execution>
            <id>times</id>
            <goals>
              <goal>check</goal>
              <goal>generate</goal>
            </goals>
            <configuration>
              <includes>
                <include>times/**</include>
              </includes>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
