@echo off
rem Runs qssc. JAVA_HOME chooses the JVM, and JAVA_OPTS passes it options such as -Xmx8g.
setlocal
set "QSSC_JAVA=java"
if defined JAVA_HOME set "QSSC_JAVA=%JAVA_HOME%\bin\java.exe"
"%QSSC_JAVA%" --add-opens=java.base/sun.nio.ch=ALL-UNNAMED --add-opens=java.base/java.nio=ALL-UNNAMED --add-opens=java.base/java.lang.invoke=ALL-UNNAMED --add-opens=java.base/java.util=ALL-UNNAMED -XX:MaxRAMPercentage=70 %JAVA_OPTS% -cp "%~dp0..\lib\*;%~dp0..\lib\spark\*" org.qssc.compiler.Qssc %*
exit /b %ERRORLEVEL%
