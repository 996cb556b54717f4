<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>org.qssc</groupId>
    <artifactId>qssc-parent</artifactId>
    <version>1.0.0</version>
  </parent>
  <artifactId>qssc-runtime</artifactId>
  <description>What compiled models implement and call</description>

  <dependencies>
    <dependency>
      <groupId>org.apache.commons</groupId>
      <artifactId>commons-math3</artifactId>
      <version>3.6.1</version>
    </dependency>
  </dependencies>
</project>
