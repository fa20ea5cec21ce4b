appId: app.footnote.desktop
productName: Footnote
copyright: © 2026 The Footnote authors
artifactName: ${productName}-${version}-${os}-${arch}.${ext}
directories:
  output: release
  buildResources: packaging
publish: null
# Every native module is prebuilt for N-API.
npmRebuild: false
# ONNX Runtime, llama.cpp and the child processes all open their files by path, so little could stay in an archive.
asar: false
electronLanguages: [en, en-US]

files:
  - dist/**
  - "!dist/.*"
  - models/**
  - samples/**
  - packaging/icons/256x256.png
  - LICENSE
  - "!**/*.{map,d.ts,d.mts,d.cts}"
  # Builds for browsers, sources, and data that is never loaded.
  - "!node_modules/{openai,@types}/**"
  # LanceDB would bring these along. What Footnote uses of them is in dist/vendor.
  - "!node_modules/{@huggingface/transformers,onnxruntime-node,onnxruntime-web,sharp,@img}/**"
  - "!node_modules/pdfjs-dist/{build,web,types,image_decoders,legacy/web,legacy/image_decoders}/**"
  - "!node_modules/pdfjs-dist/legacy/build/*.min.mjs"
  - "!node_modules/mediabunny/{src,dist/bundles}/**"
  - "!node_modules/docx/dist/!(index.mjs)"
  - "!node_modules/tesseract.js/dist/**"
  - "!node_modules/tesseract.js-core/*.wasm.js"
  - "!node_modules/@tesseract.js-data/eng/4.0.0/**"
  - "!node_modules/node-llama-cpp/{llama/gitRelease.bundle,templates/**}"
  - "!node_modules/{@photostructure/sqlite,zod}/src/**"
  - "!node_modules/@e965/xlsx/{xlsx.js,dist/xlsx*,types/**}"
  - "!node_modules/zlibjs/!(bin|package.json|LICENSE*){,/**}"
  # Native libraries of other platforms.
  - "!dist/vendor/onnxruntime/bin/*/!(${platform})/**"
  - "!dist/vendor/onnxruntime/bin/*/*/!(${arch})/**"
  - "!node_modules/@photostructure/sqlite/prebuilds/!(${platform}-${arch})/**"
  - "!node_modules/node-web-audio-api/node-web-audio-api.!(${platform}-${arch}*)"
  - "!node_modules/@node-llama-cpp/!(${os}-${arch}*)/**"
  - "!node_modules/**/*musl*{,/**}"

electronFuses:
  # The child processes, llama.cpp's test of its own binary, and the `footnote` command all run this way.
  runAsNode: true
  enableNodeOptionsEnvironmentVariable: false
  enableNodeCliInspectArguments: false
  grantFileProtocolExtraPrivileges: false
  loadBrowserProcessSpecificV8Snapshot: false
  # There are no cookies, and encrypting them would ask for the keychain at each start.
  enableCookieEncryption: false
  # Both need an asar archive.
  onlyLoadAppFromAsar: false
  enableEmbeddedAsarIntegrityValidation: false
  # Changing a fuse voids the signature, without which Apple silicon runs nothing.
  resetAdHocDarwinSignature: true

mac:
  target: [{ target: dmg, arch: [arm64] }]
  icon: packaging/icon.icns
  category: public.app-category.productivity
  # ONNX Runtime and llama.cpp are built for it.
  minimumSystemVersion: "14.0"
  # Shown when macOS asks whether Footnote may read a folder.
  extendInfo:
    NSDesktopFolderUsageDescription: &folders Footnote reads the folders that you add, to answer from them on this Mac.
    NSDocumentsFolderUsageDescription: *folders
    NSDownloadsFolderUsageDescription: *folders
    NSRemovableVolumesUsageDescription: *folders
    NSNetworkVolumesUsageDescription: *folders
  darkModeSupport: true
  hardenedRuntime: true
  entitlements: packaging/mac/entitlements.plist
  entitlementsInherit: packaging/mac/entitlements.plist

win:
  target: [{ target: nsis, arch: [x64] }]
  icon: packaging/icon.ico
  extraResources: [{ from: packaging/windows/footnote.cmd, to: footnote.cmd }]

nsis:
  oneClick: true
  perMachine: false
  include: packaging/windows/installer.nsh

linux:
  target:
    - { target: AppImage, arch: [x64] }
    - { target: deb, arch: [x64] }
    - { target: tar.gz, arch: [x64] }
  # `footnote` is the command line.
  executableName: footnote-desktop
  icon: packaging/icons
  category: Office
  synopsis: Answers from your own files, with their sources
  maintainer: The Footnote authors
  extraFiles: [{ from: packaging/linux/footnote, to: footnote }]

appImage:
  # The default would put `--no-sandbox` in the desktop entry.
  executableArgs: []

deb:
  fpm: [packaging/linux/footnote=/usr/bin/footnote]
