<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.qssc</groupId>
    <artifactId>qssc-parent</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>qssc-tests</artifactId>
  <description>End-to-end tests, the papers' experiments and benchmarks</description>

  <properties>
    <maven.javadoc.skip>true</maven.javadoc.skip>
    <!-- Two JVMs share the tests. As in the launcher, their optimising JIT leaves short runs alone. -->
    <forkCount>2</forkCount>
    <argLine>-XX:Tier4InvocationThreshold=100000 -XX:Tier4CompileThreshold=300000 -XX:Tier4BackEdgeThreshold=400000</argLine>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.qssc</groupId>
      <artifactId>qssc-compiler</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <version>1.4.2</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>net.jqwik</groupId>
      <artifactId>jqwik</artifactId>
      <version>1.9.3</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <qssc.version>${project.version}</qssc.version>
            <qssc.repository>${settings.localRepository}</qssc.repository>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>
</project>
