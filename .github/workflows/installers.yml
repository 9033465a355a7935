# This workflow has not been run yet. docs/install.md says which of its commands have.
name: Installers

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

jobs:
  debian:
    strategy:
      fail-fast: false
      matrix:
        system: [windows, linux]
    runs-on: ubuntu-latest
    container: python:3.11-bookworm
    steps:
      - uses: actions/checkout@v4
      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: grep -Fx "version = \"${GITHUB_REF_NAME#v}\"" pyproject.toml
      - run: apt-get update
      - run: python -c "import system_libraries; system_libraries.offer_for_window()"
        working-directory: packaging
      - if: matrix.system == 'windows'
        run: >-
          apt-get install -y --no-install-recommends
          wine wine64 fonts-wine nsis binutils xvfb xauth xdotool imagemagick
      - if: matrix.system == 'windows'
        uses: mamba-org/setup-micromamba@v2
      - run: python packaging/installer.py ${{ matrix.system }}
      - if: matrix.system == 'windows'
        run: xvfb-run -s "-screen 0 1400x900x24" python packaging/try_installer.py dist/*.exe
      - if: matrix.system == 'linux'
        run: |
          apt-get install -y ./dist/*.deb
          mirqam ocr resources/sample/sample.png -o out -f txt,docx,odt,xlsx,pdf,epub
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          path: dist/*

  macos:
    runs-on: macos-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: python packaging/installer.py macos
      - uses: actions/upload-artifact@v4
        with:
          name: macos
          path: dist/*

  release:
    needs: [debian, macos]
    # The macOS build is untried, so its failure does not hold back the others.
    if: ${{ !cancelled() && needs.debian.result == 'success' && github.ref_type == 'tag' }}
    runs-on: ubuntu-latest
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: |
          gh release view "$GITHUB_REF_NAME" || gh release create "$GITHUB_REF_NAME" --draft --notes ""
          gh release upload "$GITHUB_REF_NAME" dist/* --clobber
