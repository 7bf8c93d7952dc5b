// The text of `rvst --help`.

export const HELP = `rvst runs Svelte apps on a native engine.

Usage: rvst COMMAND [app] [flags]

An app is a bundle (dist/app.js by default), an index.html, or a folder that holds one.

Make and ship
  create [name] [-t TEMPLATE]     Make a project. With -t tauri, --source names RVST's repository
  dev [--inspect]                 Open the app and apply edits while it runs; F12 opens DevTools
  build                           Build dist/ with the project's Vite
  run [app] [css]                 Open the app in a window, or with --terminal in the terminal
  package [app] [--out FILE] [--target TARGET] [--format FORMAT]
          [--runtime PROGRAM] [--node PROGRAM] [--sign PROGRAM]
                                  Make a program that runs without Node, or an installer.
                                  Targets: linux-x64, linux-arm64, win32-x64, darwin-x64,
                                  darwin-arm64. Formats: exe, deb, tar, nsis, app, dmg
  release keygen [--key FILE]     Make the key that signs updates, and print its public half
  release sign PACKAGE... [--key FILE] [--out FOLDER] [--notes TEXT | --notes-file FILE]
               [--base-url URL] [--change-key]
                                  Write the signed update manifest, and the files to upload
  doctor                          Check the native binary, display, GPU, fonts and desktop services

Look without a display (each takes --settle MS, by default 1000)
  snapshot [app]                  The scene as JSON
  a11y [app]                      The accessibility tree as JSON
  ascii [app] [--mode MODE] [--filter FILTER]
                                  The scene as text. Modes: tree, tree:css, tree:layout,
                                  tree:full, structure, render, overlay, validate
  screenshot [app] [--out FILE]   A PNG
  analyze [CATEGORY] [app] [--json] [--fail-on warning|error]
                                  Categories: diagnostics, layout, a11y, contrast, heatmap, all

Drive
  test launch [app] [--headless]  JSON commands on stdin, replies on stdout
  test list | test kill ID        The running harnesses
  mcp [app] [--window]            The harness as a Model Context Protocol server on stdio

Flags for every command that runs an app
  --size WxH                      The viewport, by default 1024x768
  --terminal                      Draw in character cells, which --size then counts; also for package
  --scale N                       Device pixels to one CSS pixel
  --color-scheme light|dark
  --engine node|quickjs|sandbox   What runs the script, by default the Vite plugin's engine or node
  --runtime PROGRAM               A Rust program of your own, which serves the app's commands
  --renderer auto|gpu|cpu         What draws the pixels
  --clock real|virtual
  --data-dir DIR                  Where the app keeps its data
  --trace FILE                    Write the time of each pass of each frame, for Perfetto
  --memory-limit MB, --time-limit SECONDS
                                  The sandbox's limits, by default 512 and 10
  --remote-debugging-port N       Serve the Chrome DevTools Protocol on loopback, for run, dev and
                                  test launch; 0 picks a port
  -- ARGS                         The app's own arguments, for run, dev and test launch

  --version, --help

Exit status: 0 done, 1 the app or a check failed, 2 wrong usage.`;
