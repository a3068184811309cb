# Tests and builds on each system. For a tag, it puts all that it built into a draft of a release.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  binaries:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-24.04, name: linux-x86_64 }
          - { os: macos-15, name: macos-arm64 }
          # So that the tools start without Microsoft's redistributable.
          - { os: windows-2025, name: windows-x86_64, flags: -Ctarget-feature=+crt-static }
    runs-on: ${{ matrix.os }}
    env:
      NAME: unitcheck-${{ matrix.name }}
      RUSTFLAGS: ${{ matrix.flags }}
    steps:
      - uses: actions/checkout@v5
      - run: rustup update stable --no-self-update && rustup default stable
      - run: cargo test --workspace --locked --no-fail-fast
      - run: cargo build --release --locked -p cargo-modelica -p fmu-check -p ssp-check
      - name: Pack
        run: |
          mkdir "$NAME" dist
          suffix=
          [[ $RUNNER_OS != Windows ]] || suffix=.exe
          cp target/release/{cargo-modelica,fmu-check,ssp-check}"$suffix" README.md LICENSE-* "$NAME"
          cp -R docs "$NAME"
          if [[ $RUNNER_OS == Windows ]]; then
            7z a "dist/$NAME.zip" "$NAME"
          else
            tar -czf "dist/$NAME.tar.gz" "$NAME"
          fi
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ env.NAME }}
          path: dist

  wheels:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, macos-15, windows-2025]
        package:
          - { folder: cargo-modelica, try: cargo-modelica check tests/example/models/Car/Vehicle.mo }
          - { folder: fmu-check, try: fmu-check tests/example/system }
          - { folder: ssp-check, try: ssp-check tests/example/system }
          - { folder: shared/python, try: "python -c \"import unitcheck; assert unitcheck.check('tests/example/system').ok\"" }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: PyO3/maturin-action@v1
        with:
          rust-toolchain: stable
          manylinux: auto
          args: --release --locked --out dist --manifest-path ${{ matrix.package.folder }}/Cargo.toml
      - run: python -m pip install --no-index dist/*.whl
      - run: ${{ matrix.package.try }}
      - uses: actions/upload-artifact@v4
        with:
          name: wheel-${{ strategy.job-index }}
          path: dist

  page:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - run: rustup update stable --no-self-update && rustup default stable
      - run: .ci/page unitcheck.html
        env:
          CHROMIUM: /usr/bin/google-chrome
      - uses: actions/upload-artifact@v4
        with:
          name: page
          path: unitcheck.html

  install:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - run: rustup update stable --no-self-update && rustup default stable
      - run: .ci/install

  draft:
    if: github.ref_type == 'tag'
    needs: [binaries, wheels, page, install]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --verify-tag --generate-notes
        env:
          GH_REPO: ${{ github.repository }}
          GH_TOKEN: ${{ github.token }}
