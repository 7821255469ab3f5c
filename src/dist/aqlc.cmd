@echo off
rem Runs aqlc from an unpacked archive. AQLC_JAVA_OPTS adds options for the JVM, such as -Xmx8g.
setlocal DisableDelayedExpansion

set "aqlc_java=java.exe"
if defined JAVA_HOME set "aqlc_java=%JAVA_HOME:"=%\bin\java.exe"
if defined JAVA_HOME if exist "%aqlc_java%" goto run
if not defined JAVA_HOME where /q java.exe && goto run
>&2 echo error: Java 17 or later is needed to run aqlc; put it on PATH, or set JAVA_HOME
exit /b 2

:run
rem A check is usually over before the optimising compiler would pay for itself.
set "aqlc_tuning=-XX:TieredStopAtLevel=1"
for %%c in (extract apply clean lsp) do if "%~1"=="%%c" set "aqlc_tuning="

rem Java refuses to start with two collectors, and these variables can name one.
set "aqlc_collector=-XX:+UseSerialGC"
for %%v in (AQLC_JAVA_OPTS JAVA_TOOL_OPTIONS JDK_JAVA_OPTIONS _JAVA_OPTIONS) do if defined %%v set "aqlc_collector="

"%aqlc_java%" -XX:-UsePerfData %aqlc_collector% %aqlc_tuning% %AQLC_JAVA_OPTS% -jar "%~dp0..\lib\aqlc.jar" %*
exit /b %ERRORLEVEL%
