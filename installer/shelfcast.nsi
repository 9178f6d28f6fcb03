; The Windows installer. installer/setup_exe.py runs this, and defines VERSION, FOLDER, ICON, OUT, KILOBYTES
; and LANGUAGES, a file of the texts from installer/wording.py.

Unicode true
; Debian's NSIS can make a 64-bit installer, which a 64-bit Wine can run. The official one makes 32-bit ones.
!if /FileExists "${NSISDIR}/Stubs/lzma_solid-amd64-unicode"
  Target amd64-unicode
!endif
SetCompressor /SOLID lzma
SetCompressorDictSize 64 ; large enough to notice that the two programs are nearly the same
RequestExecutionLevel user
ManifestDPIAware true
AllowSkipFiles off

!include LogicLib.nsh
!include MUI2.nsh
!include WinVer.nsh
!include x64.nsh

!define UNINSTALL_KEY "Software\Microsoft\Windows\CurrentVersion\Uninstall\Shelfcast"

Name "Shelfcast"
OutFile "${OUT}"
BrandingText "Shelfcast ${VERSION}"
; The shop's data is in $LOCALAPPDATA\Shelfcast, which nothing here touches.
InstallDir "$LOCALAPPDATA\Programs\Shelfcast"
InstallDirRegKey HKCU "${UNINSTALL_KEY}" InstallLocation

VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "Shelfcast"
VIAddVersionKey ProductVersion "${VERSION}"
VIAddVersionKey FileDescription "Shelfcast Setup"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "The Shelfcast authors"

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_WELCOMEPAGE_TEXT $(Welcome)
!define MUI_FINISHPAGE_TEXT $(Ready)
!define MUI_FINISHPAGE_RUN "$INSTDIR\Shelfcast.exe"
!define MUI_FINISHPAGE_RUN_TEXT $(OpenNow)
!define MUI_UNCONFIRMPAGE_TEXT_TOP $(Removal)
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!include "${LANGUAGES}"

; A running program cannot be opened for writing. It is never closed by force: it may be in mid-import.
!macro WaitUntilClosed PROGRAM
  ${DoWhile} ${FileExists} "$INSTDIR\${PROGRAM}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${PROGRAM}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${IfNot} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION $(StillOpen) /SD IDCANCEL IDRETRY`
      SetErrorLevel 2
      Quit
    ${EndIf}
  ${Loop}
!macroend

; By name, so that a file that the user saved in the folder survives.
!macro RemoveProgram
  !insertmacro WaitUntilClosed Shelfcast.exe
  !insertmacro WaitUntilClosed shelfcast-cli.exe
  ${If} ${FileExists} "$INSTDIR\Uninstall Shelfcast.exe" ; or the folder is not ours
    Delete "$INSTDIR\Shelfcast.exe"
    Delete "$INSTDIR\shelfcast-cli.exe"
    Delete "$INSTDIR\LICENSE.txt"
    Delete "$INSTDIR\THIRD-PARTY-LICENSES.txt"
    RMDir /r "$INSTDIR\_internal"
  ${EndIf}
!macroend

Function .onInit
  ${IfNot} ${RunningX64}
  ${OrIfNot} ${AtLeastWin10}
    MessageBox MB_ICONSTOP $(TooOld) /SD IDOK
    Abort
  ${EndIf}
FunctionEnd

Section
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  WriteUninstaller "$INSTDIR\Uninstall Shelfcast.exe" ; first, so that a broken-off install is known as ours
  File /r "${FOLDER}\*"

  CreateShortcut "$SMPROGRAMS\Shelfcast.lnk" "$INSTDIR\Shelfcast.exe"
  CreateShortcut "$DESKTOP\Shelfcast.lnk" "$INSTDIR\Shelfcast.exe"

  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayName "Shelfcast"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${UNINSTALL_KEY}" DisplayIcon "$INSTDIR\Shelfcast.exe"
  WriteRegStr HKCU "${UNINSTALL_KEY}" Publisher "The Shelfcast authors"
  WriteRegStr HKCU "${UNINSTALL_KEY}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${UNINSTALL_KEY}" UninstallString '"$INSTDIR\Uninstall Shelfcast.exe"'
  WriteRegStr HKCU "${UNINSTALL_KEY}" QuietUninstallString '"$INSTDIR\Uninstall Shelfcast.exe" /S'
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" EstimatedSize ${KILOBYTES}
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoModify 1
  WriteRegDWORD HKCU "${UNINSTALL_KEY}" NoRepair 1
SectionEnd

Section Uninstall
  !insertmacro RemoveProgram
  Delete "$SMPROGRAMS\Shelfcast.lnk"
  Delete "$DESKTOP\Shelfcast.lnk"
  DeleteRegKey HKCU "${UNINSTALL_KEY}"
  Delete "$INSTDIR\Uninstall Shelfcast.exe"
  RMDir "$INSTDIR"
SectionEnd
