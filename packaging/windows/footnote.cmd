@echo off
rem The footnote command: the runtime of the app, without a window.
setlocal
set ELECTRON_RUN_AS_NODE=1
set "app=%LOCALAPPDATA%\Programs\footnote"
"%app%\Footnote.exe" "%app%\resources\app\dist\src-main\cli\main.js" %*
