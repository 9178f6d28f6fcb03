name: Windows installer

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    runs-on: windows-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: constraints.txt
      - name: Install NSIS
        run: choco install nsis --yes --no-progress
      - name: Test
        run: python start.py test
      - name: Build the folder, try it, and make the installer
        run: python start.py package
      - name: Install, order and uninstall
        shell: pwsh
        run: |
          $program = "$env:LOCALAPPDATA\Programs\Shelfcast"
          Start-Process -Wait (Get-Item dist\Shelfcast-*-Setup.exe).FullName /S
          & "$program\shelfcast-cli.exe" order --demo --out "$env:RUNNER_TEMP\order.xlsx"
          if ($LASTEXITCODE) { throw "The installed program made no order." }
          Start-Process -Wait "$program\Uninstall Shelfcast.exe" /S
          if (Test-Path "$program\_internal") { throw "The program is still there." }
          if (-not (Test-Path "$env:LOCALAPPDATA\Shelfcast\demo")) { throw "The data is gone." }
      - uses: actions/upload-artifact@v4
        with:
          name: Shelfcast-Setup
          path: dist/Shelfcast-*-Setup.exe
          if-no-files-found: error
