# Checks every change, builds the five platforms, and publishes when a version is tagged.
name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20, cache: npm }
      - uses: mamba-org/setup-micromamba@v2
      - uses: actions/cache@v4
        with:
          path: ~/.cache/rvst
          key: check-${{ hashFiles('Cargo.lock') }}
          restore-keys: check-
      - run: npm install --global npm@11
      - run: bash .ci/run

  build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-15-intel, macos-15, windows-2022]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 22, cache: npm }
      # Many of the other tests need a POSIX shell, its signals or an X server.
      - run: npm test
        if: runner.os == 'Linux'
      - run: npm ci --no-audit --no-fund
      - uses: mamba-org/setup-micromamba@v2
        if: runner.os == 'Linux'
      - run: npm run old-glibc npm run build
        if: runner.os == 'Linux'
      - run: npm run build
        if: runner.os != 'Linux'
      - run: npx vitest run js/bridge
        if: runner.os != 'Linux'
      - run: npm run pack -- --release
      - uses: actions/upload-artifact@v4
        with: { name: 'packages-${{ matrix.os }}', path: artifacts/*.tgz }

  publish:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [check, build]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/setup-node@v4
        with: { node-version: 22 }
      - uses: actions/download-artifact@v4
        with: { path: packages }
      - name: Publish the binaries first, so that no install finds them missing
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
        run: |
          npm config set "//$(npm config get registry | cut -d/ -f3)/:_authToken" "$NPM_TOKEN"
          publish() {
            id=$(tar -xzOf "$1" package/package.json | jq -r '"\(.name)@\(.version)"')
            if [ "v${id##*@}" != "$GITHUB_REF_NAME" ]; then
              echo "The tag $GITHUB_REF_NAME does not name the version of $id" >&2
              exit 1
            fi
            # An earlier run may have come this far.
            [ -n "$(npm view "$id" version 2>/dev/null)" ] || npm publish "./$1"
          }
          for file in packages/*/rvst-cli-[a-z]*.tgz; do publish "$file"; done
          for file in packages/packages-ubuntu-22.04/*.tgz; do
            case "$file" in */rvst-cli-[a-z]*) ;; *) publish "$file" ;; esac
          done
