<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>com.acme</groupId>
  <artifactId>tank</artifactId>
  <version>1</version>
  <description>Compiles a model in its build, and embeds the class</description>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <maven.compiler.release>17</maven.compiler.release>
    <qssc.version>1.0.0</qssc.version>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.qssc</groupId>
      <artifactId>qssc-runtime</artifactId>
      <version>${qssc.version}</version>
    </dependency>
    <dependency>
      <groupId>org.qssc</groupId>
      <artifactId>qssc-compiler</artifactId>
      <version>${qssc.version}</version>
      <scope>provided</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <version>3.5.0</version>
        <executions>
          <execution>
            <phase>generate-resources</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>${java.home}/bin/java</executable>
              <classpathScope>compile</classpathScope>
              <arguments>
                <argument>-cp</argument>
                <classpath/>
                <argument>org.qssc.compiler.Qssc</argument>
                <argument>src/main/modelica/tank.mo</argument>
                <argument>--class=com.acme.Tank</argument>
                <argument>-o</argument>
                <argument>${project.build.outputDirectory}/</argument>
              </arguments>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
      </plugin>
    </plugins>
  </build>
</project>
