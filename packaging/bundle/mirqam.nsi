; The Windows installer, for one user. packaging/installer.py defines VERSION, BUNDLE, ICON,
; OUTPUT and, to save time, QUICK.
Target amd64-unicode
!ifdef QUICK
  SetCompressor zlib
!else
  SetCompressor /SOLID lzma
  SetCompressorDictSize 64
!endif
!include MUI2.nsh
!include LogicLib.nsh

Name "$(Mirqam)"
OutFile "${OUTPUT}"
RequestExecutionLevel user
ManifestDPIAware true
; Not $LOCALAPPDATA\Mirqam, which holds the user's profiles and settings and is never touched.
InstallDir "$LOCALAPPDATA\Programs\Mirqam"

!define WINDOW "$INSTDIR\mirqam-window.exe"
!define CLASSES "Software\Classes"
!define LISTING "Software\Microsoft\Windows\CurrentVersion\Uninstall\Mirqam"
InstallDirRegKey HKCU "${LISTING}" InstallLocation

!define MUI_ICON "${ICON}"
!define MUI_UNICON "${ICON}"
!define MUI_FINISHPAGE_RUN "${WINDOW}"
!define MUI_LANGDLL_ALLLANGUAGES
!define MUI_LANGDLL_WINDOWTITLE "Mirqam · مِرقَم"
!define MUI_LANGDLL_INFO "Language · اللغة"
!define MUI_LANGDLL_REGISTRY_ROOT HKCU
!define MUI_LANGDLL_REGISTRY_KEY "${LISTING}"
!define MUI_LANGDLL_REGISTRY_VALUENAME InstallerLanguage
!insertmacro MUI_PAGE_WELCOME
!insertmacro MUI_PAGE_INSTFILES
!insertmacro MUI_PAGE_FINISH
!define MUI_UNCONFIRMPAGE_TEXT_TOP "$(WorkStays)"
!insertmacro MUI_UNPAGE_CONFIRM
!insertmacro MUI_UNPAGE_INSTFILES
!insertmacro MUI_LANGUAGE English
!insertmacro MUI_LANGUAGE Arabic
!insertmacro MUI_RESERVEFILE_LANGDLL

LangString Mirqam ${LANG_ENGLISH} "Mirqam"
LangString Mirqam ${LANG_ARABIC} "مِرقَم"
LangString Document ${LANG_ENGLISH} "Mirqam document"
LangString Document ${LANG_ARABIC} "مستند مِرقَم"
LangString Running ${LANG_ENGLISH} "Mirqam is running. Close it, then choose Retry."
LangString Running ${LANG_ARABIC} "مِرقَم يعمل الآن. أغلقه ثم أعد المحاولة."
LangString WorkStays ${LANG_ENGLISH} "Mirqam will be removed. Your documents, profiles and settings will stay."
LangString WorkStays ${LANG_ARABIC} "سيُزال مِرقَم، وتبقى مستنداتك وإعداداتك وما تعلّمه منك."

; A program that is running cannot be opened for writing.
!macro WaitUntilClosed program
  ${DoWhile} ${FileExists} "$INSTDIR\${program}"
    ClearErrors
    FileOpen $0 "$INSTDIR\${program}" a
    ${IfNot} ${Errors}
      FileClose $0
      ${Break}
    ${EndIf}
    ${If} ${Cmd} `MessageBox MB_RETRYCANCEL|MB_ICONEXCLAMATION "$(Running)" /SD IDCANCEL IDCANCEL`
      Abort
    ${EndIf}
  ${Loop}
!macroend

!macro WaitForMirqam
  !insertmacro WaitUntilClosed mirqam-window.exe
  !insertmacro WaitUntilClosed mirqam.exe
!macroend

; Only what is ours, in case the user has saved something beside it.
!macro RemoveProgram
  ${If} ${FileExists} "$INSTDIR\_internal\mirqam\*.*"
    RMDir /r "$INSTDIR\_internal"
  ${EndIf}
  Delete "$INSTDIR\mirqam.exe"
  Delete "${WINDOW}"
!macroend

!macro ForEachScan action
  !insertmacro ${action} pdf
  !insertmacro ${action} png
  !insertmacro ${action} jpg
  !insertmacro ${action} jpeg
  !insertmacro ${action} tif
  !insertmacro ${action} tiff
  !insertmacro ${action} bmp
  !insertmacro ${action} webp
  !insertmacro ${action} jp2
  !insertmacro ${action} heic
  !insertmacro ${action} djvu
  !insertmacro ${action} cbz
!macroend

; "Open with" only: what a double-click on a scan does is left as it is.
!macro Offer suffix
  WriteRegStr HKCU "${CLASSES}\.${suffix}\OpenWithProgids" Mirqam.Scan ""
  WriteRegStr HKCU "${CLASSES}\Applications\mirqam-window.exe\SupportedTypes" .${suffix} ""
!macroend

!macro Withdraw suffix
  DeleteRegValue HKCU "${CLASSES}\.${suffix}\OpenWithProgids" Mirqam.Scan
!macroend

!macro Opens class
  WriteRegStr HKCU "${CLASSES}\${class}\DefaultIcon" "" "${WINDOW},0"
  WriteRegStr HKCU "${CLASSES}\${class}\shell\open\command" "" '"${WINDOW}" "%1"'
!macroend

!macro TellWindows
  System::Call "shell32::SHChangeNotify(i 0x08000000, i 0, p 0, p 0)" ; Associations have changed.
  SendMessage ${HWND_BROADCAST} ${WM_SETTINGCHANGE} 0 "STR:Environment" /TIMEOUT=2000
!macroend

Function .onInit
  !insertmacro MUI_LANGDLL_DISPLAY
FunctionEnd

Function un.onInit
  !insertmacro MUI_UNGETLANGUAGE
FunctionEnd

Section
  !insertmacro WaitForMirqam
  !insertmacro RemoveProgram
  SetOutPath "$INSTDIR"
  File /r "${BUNDLE}/*"
  WriteUninstaller "$INSTDIR\uninstall.exe"
  SetOutPath "$DOCUMENTS" ; The folder that the shortcut starts in.
  CreateShortcut "$SMPROGRAMS\Mirqam.lnk" "${WINDOW}"
  ExecWait '"${WINDOW}" --add-to-path'

  WriteRegStr HKCU "${CLASSES}\.mirqam" "" Mirqam.Document
  WriteRegStr HKCU "${CLASSES}\Mirqam.Document" "" "$(Document)"
  WriteRegStr HKCU "${CLASSES}\Applications\mirqam-window.exe" FriendlyAppName "$(Mirqam)"
  !insertmacro Opens Mirqam.Document
  !insertmacro Opens Mirqam.Scan
  !insertmacro Opens Applications\mirqam-window.exe
  !insertmacro ForEachScan Offer

  WriteRegStr HKCU "${LISTING}" DisplayName Mirqam
  WriteRegStr HKCU "${LISTING}" DisplayVersion "${VERSION}"
  WriteRegStr HKCU "${LISTING}" DisplayIcon "${WINDOW}"
  WriteRegStr HKCU "${LISTING}" InstallLocation "$INSTDIR"
  WriteRegStr HKCU "${LISTING}" UninstallString '"$INSTDIR\uninstall.exe"'
  WriteRegDWORD HKCU "${LISTING}" NoModify 1
  WriteRegDWORD HKCU "${LISTING}" NoRepair 1
  !insertmacro TellWindows
SectionEnd

Section Uninstall
  !insertmacro WaitForMirqam
  ExecWait '"${WINDOW}" --remove-from-path'
  !insertmacro RemoveProgram
  Delete "$INSTDIR\uninstall.exe"
  RMDir "$INSTDIR"
  Delete "$SMPROGRAMS\Mirqam.lnk"
  DeleteRegKey HKCU "${CLASSES}\.mirqam"
  DeleteRegKey HKCU "${CLASSES}\Mirqam.Document"
  DeleteRegKey HKCU "${CLASSES}\Mirqam.Scan"
  DeleteRegKey HKCU "${CLASSES}\Applications\mirqam-window.exe"
  !insertmacro ForEachScan Withdraw
  DeleteRegKey HKCU "${LISTING}"
  !insertmacro TellWindows
SectionEnd
