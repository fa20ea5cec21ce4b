; WindowsApps is on every user's PATH, so the command works without a change to the registry.
!macro customInstall
  CopyFiles /SILENT "$INSTDIR\resources\footnote.cmd" "$LOCALAPPDATA\Microsoft\WindowsApps\footnote.cmd"
!macroend

!macro customUnInstall
  Delete "$LOCALAPPDATA\Microsoft\WindowsApps\footnote.cmd"
!macroend
