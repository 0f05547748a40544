packages:
  - apps/*
  - packages/*

# No dependency needs its install script: their binaries ship inside the packages.
ignoredBuiltDependencies:
  - onnxruntime-node
  - protobufjs
  - webgpu
